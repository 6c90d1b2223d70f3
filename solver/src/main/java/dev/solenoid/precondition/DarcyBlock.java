package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.multigrid.Transfer;
import dev.solenoid.problem.BoundaryData;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The inverse Schur complement as {@code c (S^-1 + I L^-1 I')}. {@code S^-1} is the {@link
 * LocalSchur}, or where drag prevails the {@link DragSchur}. Alone it misses long pressure waves in
 * narrow passages. Along those the flow obeys Darcy's law: {@code L} is the matrix of {@code -div(w
 * grad)} for the {@link Conductivity} {@code w} on the {@link DarcySpace}, with {@code 1 / R} on an
 * outlet's node. {@code I} writes those functions in the pressure unknowns.
 */
final class DarcyBlock implements Operator {
  /**
   * {@code c} at orders 1, 2 and higher. It puts the pressure's eigenvalues in the midst of those
   * that the velocity cycle leaves.
   */
  private static final double[] WEIGHTS = {0.35, 0.42, 0.5};

  /**
   * The weight of the sweeps rises from this to 1, and is halfway at such a ratio of drag to
   * viscosity.
   */
  private static final double LEAST_SWEEP = 0.35;

  private static final double HALFWAY = 10;

  private final CondensedSystem system;
  private final Precision precision;
  private final double weight;
  private final Operator local;

  private final PressureLift lift;
  private final ScalarDiffusion diffusion;
  private final Transfer interpolation;
  private final WorkVector source;
  private final WorkVector potential;

  /** Collective. */
  DarcyBlock(
      CondensedSystem system,
      Physics physics,
      Operator local,
      List<Cluster> clusters,
      Precision precision) {
    this.system = system;
    this.precision = precision;

    Spaces spaces = system.spaces();
    DistributedMesh mesh = spaces.mesh();
    weight = WEIGHTS[Math.min(spaces.layout().order(), WEIGHTS.length) - 1];
    this.local =
        physics.hasDrag()
            ? new DragSchur(system, local, sweepWeights(physics, clusters), precision)
            : local;
    NodalSpace held = DarcySpace.whereHeld(physics);
    Conductivity conductivity =
        new Conductivity(physics, held.vanishingOn(mesh, spaces::isFixed), precision);
    double[] conductances = new double[spaces.outlets().owned()];
    Arrays.setAll(conductances, i -> 1 / spaces.outlets().resistances()[i]);
    NodalSpace space = DarcySpace.of(spaces, held);
    diffusion = ScalarDiffusion.of(mesh, space, conductivity, conductances, precision);
    interpolation = new PressureInterpolation(system, space, diffusion, precision).ofHats();
    lift = new PressureLift(system, space, conductivity, diffusion);
    source = interpolation.newCoarseVector();
    potential = interpolation.newCoarseVector();
  }

  /**
   * Over {@code c}. The cells of clusters keep their exact solves, since {@code A} ties their
   * facets.
   */
  private double[] sweepWeights(Physics physics, List<Cluster> clusters) {
    DistributedMesh mesh = physics.spaces().mesh();
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    double[] weights = new double[mesh.cellCount()];
    for (int cell = 0; cell < weights.length; cell++) {
      MeshGeometry.place(mesh, cell, geometry).updateMap();
      double drag = physics.stiffness(cell, geometry) / physics.nu(cell) - 1;
      weights[cell] =
          drag > 1 ? (LEAST_SWEEP + (1 - LEAST_SWEEP) * drag / (drag + HALFWAY)) / weight : 0;
    }
    clusters.forEach(cluster -> Arrays.stream(cluster.cells()).forEach(cell -> weights[cell] = 0));
    return weights;
  }

  /** See {@link PressureLift}. Collective. */
  Optional<double[]> lift(BoundaryData data) {
    return PressureLift.boundaryValues(system.spaces(), data)
        .map(given -> lift.of(given, precision));
  }

  /** {@code S^-1} alone. */
  Operator local() {
    return local;
  }

  /** Adds {@code I L^-1 I' b}. Collective. */
  void addLongWaves(WorkVector b, WorkVector x) {
    interpolation.restrict(b, source);
    diffusion.multigrid().apply(source, potential);
    interpolation.addProlonged(potential, x);
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    local.apply(b, x);
    addLongWaves(b, x);
    x.copyFrom(weight, x, 0, 0, system.pressureUnknowns());
  }
}
