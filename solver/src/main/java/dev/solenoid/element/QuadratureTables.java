package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;

/**
 * A rule for a cell and one for its facets as one list of points: those in the cell, then those on
 * each facet in turn. It has the polynomials there; a subclass adds the forms that its term needs.
 */
abstract class QuadratureTables {
  /** What tables depend on, so that the ranks of one JVM can share them. */
  record Key(Layout layout, int geometryDegree) {}

  final int inCell;
  final int onFacet;
  final int onFacets;
  final double[][] points;
  final double[] weights;

  /** By point: {@link LagrangeShape#valuesAndDerivatives}. */
  final double[][][] shapes;

  /** A row of the cell basis for each point. */
  final Dense basis;

  /** A row of the facet basis for each point of a facet. */
  final Dense facetBasis;

  QuadratureTables(
      ReferenceElement reference, LagrangeShape shape, int cellDegree, int facetDegree) {
    Layout layout = reference.layout();
    Quadrature cellRule = Quadrature.of(layout.dimension(), cellDegree);
    Quadrature facetRule = Quadrature.of(layout.tangents(), facetDegree);
    inCell = cellRule.size();
    onFacet = facetRule.size();
    onFacets = layout.facets() * onFacet;
    points = Arrays.copyOf(cellRule.points(), inCell + onFacets);
    weights = Arrays.copyOf(cellRule.weights(), points.length);
    for (int k = 0; k < onFacets; k++) {
      points[inCell + k] = ReferenceElement.onFacet(k / onFacet, facetRule.points()[k % onFacet]);
      weights[inCell + k] = facetRule.weights()[k % onFacet];
    }
    shapes = Arrays.stream(points).map(shape::valuesAndDerivatives).toArray(double[][][]::new);
    basis = Dense.zeros(points.length, layout.cellModes());
    for (int q = 0; q < points.length; q++) {
      setRow(basis, q, reference.basis().values(points[q]));
    }
    facetBasis = Dense.zeros(onFacet, layout.normalModes());
    for (int q = 0; q < onFacet; q++) {
      setRow(facetBasis, q, reference.facetBasis().values(facetRule.points()[q]));
    }
  }

  /** Takes as many of the values as the row has room for. */
  static void setRow(Dense table, int row, double[] values) {
    System.arraycopy(values, 0, table.data(), table.index(row, 0), table.columns());
  }
}
