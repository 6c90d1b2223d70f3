package dev.solenoid.assembly;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.fault.InputException;
import dev.solenoid.parallel.Reduction;
import java.util.Locale;

/** An enclosed flow has a solution only if the given inflow equals the given outflow. */
final class FluxBalance {
  /** The largest mismatch, relative to inflow plus outflow, that is put down to the mesh. */
  private static final double TOLERATED = 1e-2;

  private FluxBalance() {}

  /** Refuses a real mismatch, and spreads a small one over the given fluxes. Collective. */
  static void enforce(DistributedMesh mesh, FacetConditions conditions, boolean[] enclosed) {
    int components = enclosed.length;
    double[] flux = outwardFluxes(mesh, conditions);
    double[] sums = new double[2 * components];
    for (int facet = 0; facet < flux.length; facet++) {
      int component = mesh.component(mesh.facetCell(facet, 0));
      sums[2 * component] += flux[facet];
      sums[2 * component + 1] += Math.abs(flux[facet]);
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    for (int facet = 0; facet < flux.length; facet++) {
      int component = mesh.component(mesh.facetCell(facet, 0));
      if (!enclosed[component] || flux[facet] == 0) {
        continue;
      }
      double excess = sums[2 * component] / sums[2 * component + 1];
      if (Math.abs(excess) > TOLERATED) {
        throw new InputException(
            String.format(
                Locale.ROOT,
                "the flow is enclosed, but the given velocities have a net outflow of %.6g, so no"
                    + " solution exists. Balance them, or make one boundary a \"pressure\" outlet.",
                sums[2 * component]));
      }
      conditions.scaleFlux(facet, 1 - excess * Math.signum(flux[facet]));
    }
  }

  private static double[] outwardFluxes(DistributedMesh mesh, FacetConditions conditions) {
    double[] flux = new double[mesh.facets().ownedCount()];
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    for (int facet = 0; facet < flux.length; facet++) {
      if (conditions.isFixed(facet) && conditions.datum(facet, 0) != 0) {
        int cell = mesh.facetCell(facet, 0);
        int side = MeshGeometry.sideOf(mesh, cell, facet);
        MeshGeometry.place(mesh, cell, geometry).update();
        flux[facet] =
            geometry.outward(side) * geometry.facet(side).measure() * conditions.datum(facet, 0);
      }
    }
    return flux;
  }
}
