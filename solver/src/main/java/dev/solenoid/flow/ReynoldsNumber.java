package dev.solenoid.flow;


import dev.solenoid.assembly.Unknowns;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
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
    FacetFrame frame = new FacetFrame(mesh.dimension());
    double area =
        communicator.sum(
            Arrays.stream(mesh.sides())
                .mapToDouble(side -> MeshGeometry.frame(mesh, side, frame).measure())
                .sum());
    double squared =
        IntStream.range(0, mesh.facets().ownedCount())
            .mapToDouble(facet -> Balance.squaredSpeed(spaces.layout(), flow.facets(), facet))
            .max()
            .orElse(0);
    return density * Math.sqrt(communicator.max(squared)) * 4 * volume / area / viscosity;
  }
}
