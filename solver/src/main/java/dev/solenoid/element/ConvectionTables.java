package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The quadrature of convection: of degree {@code 3 k - 1} in the cell and {@code 3 k} on each
 * facet, which is exact on a straight cell where the wind keeps its side. The points in the cell
 * come first, then those of each facet. Shared by the ranks of one JVM.
 */
final class ConvectionTables {
  private record Key(Layout layout, int geometryDegree) {}

  private static final Map<Key, ConvectionTables> KNOWN = new ConcurrentHashMap<>();

  final int inCell;
  final int onFacet;
  final int onFacets;

  /** The facet polynomials of the top degree, which the tangential unknowns lack. */
  final int topModes;

  final double[][] points;
  final double[] weights;

  /** The cell basis: a row for each point. */
  final Dense test;

  /** Its transpose, followed by the derivatives in the cell along each reference axis. */
  final Dense trial;

  /** The facet basis: a row for each mode. */
  final Dense psi;

  /** Its transpose, and that times the weights. */
  final Dense psiTransposed;

  final Dense psiWeighted;

  /** The transpose of {@link ReferenceElement#velocity}. */
  final Dense velocityTransposed;

  /** By point: {@link LagrangeShape#valuesAndDerivatives}. */
  final double[][][] shapes;

  /** The shape's second derivatives, in rows (point, a, b). */
  final Dense bends;

  private ConvectionTables(ReferenceElement reference, LagrangeShape shape) {
    Layout layout = reference.layout();
    int d = layout.dimension();
    Quadrature cellRule = Quadrature.of(d, 3 * layout.order() - 1);
    Quadrature facetRule = Quadrature.of(d - 1, 3 * layout.order());
    inCell = cellRule.size();
    onFacet = facetRule.size();
    onFacets = layout.facets() * onFacet;
    topModes = layout.normalModes() - layout.tangentModes();
    points = Arrays.copyOf(cellRule.points(), inCell + onFacets);
    weights = Arrays.copyOf(cellRule.weights(), points.length);
    for (int k = 0; k < onFacets; k++) {
      points[inCell + k] = ReferenceElement.onFacet(k / onFacet, facetRule.points()[k % onFacet]);
      weights[inCell + k] = facetRule.weights()[k % onFacet];
    }
    trial = Dense.zeros(layout.cellModes(), slopes(d));
    for (int q = 0; q < points.length; q++) {
      double[][] phi = reference.basis().valuesAndDerivatives(points[q]);
      for (int i = 0; i < layout.cellModes(); i++) {
        trial.set(i, q, phi[0][i]);
        for (int b = 0; b < d && q < inCell; b++) {
          trial.set(i, slopes(b) + q, phi[1 + b][i]);
        }
      }
    }
    test = transposed(trial.part(0, 0, layout.cellModes(), points.length));
    psi = Dense.zeros(layout.normalModes(), onFacet);
    psiWeighted = Dense.zeros(onFacet, layout.normalModes());
    for (int q = 0; q < onFacet; q++) {
      double[] values = reference.facetBasis().values(facetRule.points()[q]);
      for (int r = 0; r < values.length; r++) {
        psi.set(r, q, values[r]);
        psiWeighted.set(q, r, facetRule.weights()[q] * values[r]);
      }
    }
    psiTransposed = transposed(psi);
    velocityTransposed = transposed(reference.velocity());
    shapes = Arrays.stream(points).map(shape::valuesAndDerivatives).toArray(double[][][]::new);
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
