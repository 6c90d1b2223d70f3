package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.multigrid.Transfer;
import dev.solenoid.problem.BoundaryData;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.Optional;

/**
 * The inverse Schur complement as {@code c (S^-1 + I L^-1 I')}. {@code S^-1} is the {@link
 * LocalSchur}, which alone misses long pressure waves in narrow passages. Along those the flow
 * obeys Darcy's law: {@code L} is the matrix of {@code -div(w grad)} for the {@link Conductivity}
 * {@code w} on the {@link DarcySpace}, with {@code 1 / R} on an outlet's node. {@code I} writes
 * those functions in the pressure unknowns.
 */
final class DarcyBlock implements Operator {
  /**
   * {@code c} at orders 1, 2 and higher. It puts the pressure's eigenvalues in the midst of those
   * that the velocity cycle leaves.
   */
  private static final double[] WEIGHTS = {0.35, 0.42, 0.5};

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
  DarcyBlock(CondensedSystem system, Physics physics, Operator local, Precision precision) {
    this.system = system;
    this.precision = precision;
    this.local = local;
    Spaces spaces = system.spaces();
    DistributedMesh mesh = spaces.mesh();
    weight = WEIGHTS[Math.min(spaces.layout().order(), WEIGHTS.length) - 1];
    NodalSpace held = DarcySpace.whereHeld(physics);
    Conductivity conductivity =
        new Conductivity(physics, held.vanishingOn(mesh, spaces::isFixed), precision);
    double[] conductances = new double[spaces.outlets().owned()];
    Arrays.setAll(conductances, i -> 1 / spaces.outlets().get(i).resistance());
    NodalSpace space = DarcySpace.of(spaces, held);
    diffusion = ScalarDiffusion.of(mesh, space, conductivity, conductances, precision);
    interpolation = new PressureInterpolation(system, space, diffusion, precision).ofHats();
    lift = new PressureLift(system, space, conductivity, diffusion);
    source = interpolation.newCoarseVector();
    potential = interpolation.newCoarseVector();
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
