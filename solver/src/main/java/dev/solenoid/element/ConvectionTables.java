package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * The quadrature of convection: of degree {@code 3 k - 1} in the cell and {@code 3 k} on each
 * facet, which is exact on a straight cell where the wind keeps its side. Shared by the ranks of
 * one JVM.
 */
final class ConvectionTables extends QuadratureTables {
  private static final Map<Key, ConvectionTables> KNOWN = new ConcurrentHashMap<>();

  /** The facet polynomials of the top degree, which the tangential unknowns lack. */
  final int topModes;

  /** The unknowns that have a velocity in the cell: each facet's normal ones, then the bubbles. */
  final int[] carried;

  /** {@link ReferenceElement#velocity} for those, in rows (mode, component); and its transpose. */
  final Dense velocity;

  final Dense velocityTransposed;
  final Dense basisTransposed;

  /** By reference axis: a row of the basis's derivatives for each point in the cell. */
  final Dense[] slopes;

  /** A column of the weights in the cell. */
  final Dense cellWeights;

  /** The transpose of {@link #facetBasis}. */
  final Dense psi;

  /** {@link #facetBasis} times the weights. */
  final Dense psiWeighted;

  /** Takes values at a facet's points to their modes. */
  final Dense toModes;

  /** The shape's second derivatives, in rows (point, a, b). */
  final Dense bends;

  private ConvectionTables(ReferenceElement reference, LagrangeShape shape) {
    super(reference, shape, 3 * reference.layout().order() - 1, 3 * reference.layout().order());
    Layout layout = reference.layout();
    int d = layout.dimension();
    topModes = layout.normalModes() - layout.tangentModes();
    int low = layout.pressureModes();
    carried =
        IntStream.range(0, layout.unknowns())
            .filter(
                i -> i >= layout.facetUnknowns() || i % layout.blockSize() < layout.normalModes())
            .toArray();
    velocity = Dense.zeros(carried.length, carried.length);
    for (int row = 0; row < carried.length; row++) {
      for (int j = 0; j < carried.length; j++) {
        velocity.set(
            row, j, reference.velocity().get(row % d * layout.cellModes() + row / d, carried[j]));
      }
    }
    basisTransposed = transposed(basis);
    slopes = new Dense[d];
    for (int b = 0; b < d; b++) {
      slopes[b] = Dense.zeros(inCell, layout.cellModes());
      slopes[b].setProduct(basis.part(0, 0, inCell, low), reference.derivative(b));
    }
    cellWeights = Dense.zeros(inCell, 1);
    cellWeights.copyFrom(Dense.packed(weights, 0, inCell, 1));
    psi = transposed(facetBasis);
    psiWeighted = Dense.zeros(onFacet, layout.normalModes());
    for (int q = 0; q < onFacet; q++) {
      for (int r = 0; r < layout.normalModes(); r++) {
        psiWeighted.set(q, r, weights[inCell + q] * facetBasis.get(q, r));
      }
    }
    toModes = transposed(psiWeighted);
    velocityTransposed = transposed(velocity);
    bends = secondDerivatives(shape);
  }

  static ConvectionTables of(ReferenceElement reference, LagrangeShape shape) {
    return KNOWN.computeIfAbsent(
        new Key(reference.layout(), shape.degree()), key -> new ConvectionTables(reference, shape));
  }

  private static Dense transposed(Dense table) {
    Dense copy = Dense.zeros(table.columns(), table.rows());
    copy.copyFrom(table.transposed());
    return copy;
  }

  /** The shape interpolates its own first derivatives exactly. */
  private Dense secondDerivatives(LagrangeShape shape) {
    int d = shape.dimension();
    Dense table = Dense.zeros(inCell * d * d, shape.size());
    for (int between = 0; between < shape.size(); between++) {
      double[][] there = shape.valuesAndDerivatives(shape.point(between));
      for (int row = 0; row < table.rows(); row++) {
        double weight = shapes[row / (d * d)][1 + row % d][between];
        for (int node = 0; node < shape.size(); node++) {
          table.add(row, node, weight * there[1 + row / d % d][node]);
        }
      }
    }
    return table;
  }
}
