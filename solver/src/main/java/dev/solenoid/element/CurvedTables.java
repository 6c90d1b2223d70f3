package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The quadrature of a curved cell: the points in the cell, then those on each facet in turn, with
 * the polynomials there. The rules have degree {@code 2 k + 2}. Shared by the ranks of one JVM.
 */
final class CurvedTables {
  private record Key(Layout layout, int geometryDegree) {}

  private static final Map<Key, CurvedTables> KNOWN = new ConcurrentHashMap<>();

  final int inCell;
  final int onFacet;
  final double[][] points;
  final double[] weights;

  /** By point: {@link LagrangeShape#valuesAndDerivatives}. */
  final double[][][] shapes;

  /** A row of the cell basis for each point. */
  final Dense basis;

  /** By point in the cell: a row of the pressure modes' derivatives for each reference axis. */
  final Dense[] slopes;

  /** A row of the tangential modes for each point of a facet. */
  final Dense facetBasis;

  private CurvedTables(ReferenceElement reference, LagrangeShape shape) {
    Layout layout = reference.layout();
    int d = layout.dimension();
    Quadrature cellRule = Quadrature.of(d, 2 * layout.order() + 2);
    Quadrature facetRule = Quadrature.of(d - 1, 2 * layout.order() + 2);
    inCell = cellRule.size();
    onFacet = facetRule.size();
    points = Arrays.copyOf(cellRule.points(), inCell + layout.facets() * onFacet);
    weights = Arrays.copyOf(cellRule.weights(), points.length);
    for (int k = 0; k < layout.facets() * onFacet; k++) {
      points[inCell + k] = ReferenceElement.onFacet(k / onFacet, facetRule.points()[k % onFacet]);
      weights[inCell + k] = facetRule.weights()[k % onFacet];
    }
    shapes = new double[points.length][][];
    basis = Dense.zeros(points.length, layout.cellModes());
    slopes = new Dense[inCell];
    for (int q = 0; q < points.length; q++) {
      shapes[q] = shape.valuesAndDerivatives(points[q]);
      double[][] phi = reference.basis().valuesAndDerivatives(points[q]);
      setRow(basis, q, phi[0]);
      if (q < inCell) {
        slopes[q] = Dense.zeros(d, layout.pressureModes());
        for (int a = 0; a < d; a++) {
          setRow(slopes[q], a, phi[1 + a]);
        }
      }
    }
    facetBasis = Dense.zeros(onFacet, layout.tangentModes());
    for (int q = 0; q < onFacet; q++) {
      setRow(facetBasis, q, reference.facetBasis().values(facetRule.points()[q]));
    }
  }

  static CurvedTables of(ReferenceElement reference, LagrangeShape shape) {
    return KNOWN.computeIfAbsent(
        new Key(reference.layout(), shape.degree()), key -> new CurvedTables(reference, shape));
  }

  private static void setRow(Dense table, int row, double[] values) {
    System.arraycopy(values, 0, table.data(), table.index(row, 0), table.columns());
  }
}
