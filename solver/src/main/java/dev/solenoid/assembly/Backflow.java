package dev.solenoid.assembly;

import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.FacetPoint;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The term {@code -beta rho min(w_n, 0) u . v} on pressure boundaries (Esmaily Moghadam and others,
 * 2011). {@code w_n} is the wind's outward component, and {@code beta} the boundary's factor. Only
 * the normal velocity is free there. Nothing here is collective.
 */
final class Backflow {
  private final Layout layout;
  private final double[][] psi;
  private final List<Side> sides = new ArrayList<>();

  /**
   * A facet with the term.
   *
   * @param weights {@code beta} times each point's area, for unknowns that are over the straight
   *     area
   * @param drags those times the present {@code rho max(-w_n, 0)}
   */
  private record Side(int facet, double outward, double[] weights, double[] drags) {}

  Backflow(Spaces spaces, List<Boundary> boundaries) {
    layout = spaces.layout();
    Quadrature rule = Quadrature.of(layout.tangents(), 3 * layout.order());
    psi =
        Arrays.stream(rule.points())
            .map(spaces.reference().facetBasis()::values)
            .toArray(double[][]::new);
    CellGeometry geometry = new CellGeometry(layout.dimension());
    FacetPoint point = new FacetPoint();
    for (Boundary boundary : boundaries) {
      double beta = boundary.condition().outflow().backflowFactor();
      for (int facet : beta > 0 ? boundary.facets() : new int[0]) {
        int side = MeshGeometry.placeAtFacet(spaces.mesh(), facet, geometry);
        double[] weights = new double[rule.size()];
        for (int q = 0; q < weights.length; q++) {
          double stretch = point.moveTo(geometry, side, rule.points()[q]).stretch();
          weights[q] =
              beta * rule.weights()[q] * geometry.facet(side).measure() / (stretch * stretch);
        }
        sides.add(new Side(facet, geometry.outward(side), weights, new double[weights.length]));
      }
    }
  }

  void set(double[] wind, double density) {
    for (Side side : sides) {
      Arrays.setAll(
          side.drags(),
          q -> density * side.weights()[q] * Math.max(0, -side.outward() * value(wind, side, q)));
    }
  }

  /** Adds a multiple of the term to the load on the facets. */
  void addProduct(double factor, double[] facets, double[] load) {
    for (Side side : sides) {
      for (int q = 0; q < psi.length; q++) {
        double force = factor * side.drags()[q] * value(facets, side, q);
        for (int r = 0; r < layout.normalModes(); r++) {
          load[side.facet() * layout.blockSize() + r] += force * psi[q][r];
        }
      }
    }
  }

  private double value(double[] facets, Side side, int q) {
    double value = 0;
    for (int r = 0; r < layout.normalModes(); r++) {
      value += psi[q][r] * facets[side.facet() * layout.blockSize() + r];
    }
    return value;
  }
}
