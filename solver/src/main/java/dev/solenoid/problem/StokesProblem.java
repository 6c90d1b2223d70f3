package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import java.util.List;

/**
 * One rank's part of a Stokes problem.
 *
 * @param viscosity the dynamic viscosity of each local cell
 * @param force the components of the force per volume, or none
 * @param boundaries the same list on every rank; it covers each exterior facet exactly once
 * @param refinements how often the mesh was refined, which leaves its boundary as coarse as it was
 */
public record StokesProblem(
    DistributedMesh mesh,
    double[] viscosity,
    List<ScalarField> force,
    List<Boundary> boundaries,
    int refinements) {
  /** A problem on a mesh that was not refined. */
  public StokesProblem(
      DistributedMesh mesh,
      double[] viscosity,
      List<ScalarField> force,
      List<Boundary> boundaries) {
    this(mesh, viscosity, force, boundaries, 0);
  }
}
