package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The quadrature of convection: of degree {@code 3 k - 1} in the cell and {@code 3 k} on each
 * facet, which is exact on a straight cell where the wind keeps its side. Shared by the ranks of
 * one JVM.
 */
final class ConvectionTables extends QuadratureTables {
  private static final Map<Key, ConvectionTables> KNOWN = new ConcurrentHashMap<>();

  /** The facet polynomials of the top degree, which the tangential unknowns lack. */
  final int topModes;

  /**
   * The transpose of {@link #basis}, followed by the derivatives in the cell along each reference
   * axis.
   */
  final Dense trial;

  /** The transpose of {@link #facetBasis}. */
  final Dense psi;

  /** {@link #facetBasis} times the weights. */
  final Dense psiWeighted;

  /** The transpose of {@link ReferenceElement#velocity}. */
  final Dense velocityTransposed;

  /** The shape's second derivatives, in rows (point, a, b). */
  final Dense bends;

  private ConvectionTables(ReferenceElement reference, LagrangeShape shape) {
    super(reference, shape, 3 * reference.layout().order() - 1, 3 * reference.layout().order());
    Layout layout = reference.layout();
    int d = layout.dimension();
    topModes = layout.normalModes() - layout.tangentModes();
    trial = Dense.zeros(layout.cellModes(), slopes(d));
    trial.part(0, 0, layout.cellModes(), points.length).copyFrom(basis.transposed());
    for (int q = 0; q < inCell; q++) {
      double[][] phi = reference.basis().valuesAndDerivatives(points[q]);
      for (int k = 0; k < layout.cellModes() * d; k++) {
        trial.set(k / d, slopes(k % d) + q, phi[1 + k % d][k / d]);
      }
    }
    psi = transposed(facetBasis);
    psiWeighted = Dense.zeros(onFacet, layout.normalModes());
    for (int q = 0; q < onFacet; q++) {
      for (int r = 0; r < layout.normalModes(); r++) {
        psiWeighted.set(q, r, weights[inCell + q] * facetBasis.get(q, r));
      }
    }
    velocityTransposed = transposed(reference.velocity());
    bends = secondDerivatives(shape);
  }

  static ConvectionTables of(ReferenceElement reference, LagrangeShape shape) {
    return KNOWN.computeIfAbsent(
        new Key(reference.layout(), shape.degree()), key -> new ConvectionTables(reference, shape));
  }

  /** The first column of {@link #trial} with the derivatives along an axis. */
  int slopes(int axis) {
    return points.length + axis * inCell;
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
