package dev.solenoid.flow;

import dev.solenoid.assembly.Unknowns;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A Reynolds number that needs no knowledge of the geometry: that of the greatest speed, the mean
 * viscosity, and the hydraulic diameter, which is four times the volume over the boundary's area.
 */
public final class ReynoldsNumber {
  private ReynoldsNumber() {}

  /** Collective. */
  public static double of(Spaces spaces, Unknowns flow, double[] viscosities, double density) {
    DistributedMesh mesh = spaces.mesh();
    Communicator communicator = mesh.communicator();
    double volume =
        IntStream.range(0, spaces.parts().count()).mapToDouble(spaces.parts()::volume).sum();
    double viscosity =
        communicator.sum(
                IntStream.range(0, mesh.cellCount())
                    .mapToDouble(cell -> spaces.parts().cellVolume(cell) * viscosities[cell])
                    .sum())
            / volume;
    // Periodic sides bound no fluid, but they give the only length where there is no other.
    double bounding = area(mesh, side -> mesh.facetOf(side) == side);
    double area = bounding > 0 ? bounding : area(mesh, side -> true);
    double squared =
        IntStream.range(0, mesh.facets().ownedCount())
            .mapToDouble(facet -> Balance.squaredSpeed(spaces.layout(), flow.facets(), facet))
            .max()
            .orElse(0);
    return density * Math.sqrt(communicator.max(squared)) * 4 * volume / area / viscosity;
  }

  private static double area(DistributedMesh mesh, IntPredicate counts) {
    FacetFrame frame = new FacetFrame(mesh.dimension());
    return mesh.communicator()
        .sum(
            Arrays.stream(mesh.sides())
                .filter(counts)
                .mapToDouble(side -> MeshGeometry.frame(mesh, side, frame).measure())
                .sum());
  }
}
