package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ScalarForm;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import dev.solenoid.problem.FacetPoint;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import dev.solenoid.transport.ScalarData;
import dev.solenoid.transport.ScalarProblem;
import dev.solenoid.transport.ScalarState;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One scalar on a rank's boundary sides. The diffusive flux is the given one, or else the reaction,
 * so all fluxes add up to the source.
 */
final class ScalarSides {
  private final Spaces spaces;
  private final BoundarySides sides;
  private final int points;

  /** By side and point: the facet's value, the true area, and the flow rate out. */
  private final double[] values;

  private final double[] areas;
  private final double[] flows;

  /** By side, the whole flux out. */
  private final double[] fluxes;

  private final BitSet transfers = new BitSet();

  /**
   * The figures of a boundary.
   *
   * @param flow the net flow rate out
   * @param crossing the flow rates out and in together
   * @param transferred the flow rate in by facets with a transfer
   */
  record Integrals(
      double flux,
      double area,
      double mean,
      double flow,
      double crossing,
      double mixedMean,
      double mixedDeviation,
      double transferred) {}

  /** Not collective. */
  ScalarSides(Solution flow, int scalar) {
    sides = flow.tractions().sides();
    Scalars scalars = flow.scalars();
    double[] velocity = flow.state().unknowns().facets();
    ScalarState state = scalars.state();
    spaces = state.spaces();
    DistributedMesh mesh = spaces.mesh();
    Layout layout = spaces.layout();
    ScalarData data = scalars.data(scalar);
    ScalarProblem problem = data.problem();
    Quadrature rule = Quadrature.of(layout.tangents(), 3 * layout.order());
    double[][] psi =
        Arrays.stream(rule.points())
            .map(spaces.reference().facetBasis()::values)
            .toArray(double[][]::new);
    points = rule.size();
    values = new double[sides.count() * points];
    areas = new double[values.length];
    flows = new double[values.length];
    fluxes = new double[sides.count()];
    ScalarForm form = new ScalarForm(spaces.reference(), mesh.curvature().shape());
    Dense matrix = Dense.zeros(form.size(), form.size());
    double[] unknowns = Storage.doubles(form.size());
    FacetPoint shape = new FacetPoint();
    for (int side = 0; side < sides.count(); side++) {
      int cell = sides.cell(side);
      int f = sides.numberInCell(side);
      int facet = mesh.facetOf(sides.facet(side));
      CellGeometry geometry = MeshGeometry.place(mesh, cell, form.geometry());
      form.moveTo(scalars.velocity(), cell);
      ScalarData.Datum datum = data.on(facet);
      transfers.set(side, datum != null && datum.transfer().length > 0);
      // A great transfer leaves no digits in the difference of the values.
      boolean isTight =
          datum != null
              && transfers.get(side)
              && datum.transfer()[0] > problem.diffusivity().means()[cell] * form.penalty(f);
      if (data.isFixed(facet) || isTight || !mesh.isExterior(facet)) {
        form.write(
            problem.diffusivity().means()[cell],
            problem.diffusivity().within(cell),
            problem.capacity(),
            matrix);
        state.gather(cell, scalar, unknowns);
        fluxes[side] = -matrix.dotRow(layout.cellModes() + f * layout.normalModes(), unknowns);
      } else {
        fluxes[side] = data.flux(facet, 0, state, scalar);
      }
      for (int q = 0, k = side * points; q < points; q++, k++) {
        values[k] = state.facets().value(facet, scalar, psi[q]);
        areas[k] =
            rule.weights()[q]
                * geometry.facet(f).measure()
                * (geometry.isCurved() ? shape.moveTo(geometry, f, rule.points()[q]).stretch() : 1);
        for (int r = 0; r < layout.normalModes(); r++) {
          flows[k] +=
              rule.weights()[q]
                  * geometry.outward(f)
                  * geometry.facet(f).measure()
                  * velocity[facet * layout.blockSize() + r]
                  * psi[q][r];
        }
        fluxes[side] += problem.capacity() * flows[k] * values[k];
      }
    }
  }

  /** Collective. */
  Integrals integrate(int[] facets) {
    int[] own = sides.of(facets);
    double[] sums = new double[7];
    for (int side : own) {
      sums[0] += fluxes[side];
      for (int k = side * points; k < (side + 1) * points; k++) {
        sums[1] += areas[k];
        sums[2] += areas[k] * values[k];
        sums[3] += flows[k];
        sums[4] += Math.abs(flows[k]);
        sums[5] += flows[k] * values[k];
        sums[6] += transfers.get(side) ? Math.max(0, -flows[k]) : 0;
      }
    }
    spaces.parts().sum(sums);
    double mixed = sums[5] / sums[3];
    double variance = 0;
    for (int side : own) {
      for (int k = side * points; k < (side + 1) * points; k++) {
        variance += flows[k] * (values[k] - mixed) * (values[k] - mixed) / sums[3];
      }
    }
    return new Integrals(
        sums[0],
        sums[1],
        sums[2] / sums[1],
        sums[3],
        sums[4],
        mixed,
        Math.sqrt(Math.max(0, spaces.mesh().communicator().sum(variance))),
        sums[6]);
  }
}
