package dev.solenoid.flow;

import dev.solenoid.assembly.FullBasis;
import dev.solenoid.assembly.LinearSystem;
import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Wind;
import dev.solenoid.krylov.Gmres;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.precondition.PreconditionedSystem;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Load;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The linear problem of one step: the assembled viscous system, plus the convection without a
 * matrix. It also measures residuals, in that system's basis. All methods are collective.
 */
final class Linearisation {
  /** The preconditioner is made again once the wind has changed by this share. */
  private static final double STALE_WIND = 0.25;

  private final Spaces spaces;
  private final Load load;
  private final PreconditionedSystem built;
  private final FullBasis basis;
  private final @Nullable Wind wind;
  private final SolverOptions options;
  private final Gmres gmres;
  private final PartVectors vectors;
  private final double[] work;
  private final State physical;

  private Operator preconditioner;

  /** The wind of the preconditioner, times its density; null while that is the viscous one. */
  private @Nullable State momentum;

  private boolean newton;
  private double[] loads = new double[0];
  private double[] extrapolated;

  Linearisation(
      Discretisation problem,
      PreconditionedSystem built,
      @Nullable Wind wind,
      SolverOptions options) {
    this.built = built;
    this.wind = wind;
    this.options = options;
    spaces = problem.spaces();
    load = problem.load();
    basis = built.basis();
    LinearSystem system = built.system();
    preconditioner = built::precondition;
    gmres =
        new Gmres(
            spaces.mesh().communicator(),
            system.unknowns(),
            this::multiply,
            (b, x) -> preconditioner.apply(b, x),
            built.precision(),
            options.restart());
    vectors = new PartVectors(system.condensed(), spaces.layout().bubbles());
    work = Storage.doubles(system.room());
    physical = State.full(spaces);
    extrapolated = new double[spaces.parts().count()];
  }

  boolean serves(PreconditionedSystem system) {
    return system == built;
  }

  /** Takes up the system as it has just been assembled, and measures the load in its basis. */
  void restart(Discretisation frozen) {
    preconditioner = built::precondition;
    momentum = null;
    State rest = State.atRest(spaces);
    load.boundary().impose(rest.unknowns().facets());
    State residual = State.full(spaces);
    new Residual(frozen).evaluate(rest, residual.unknowns());
    loads = norms(residual);
  }

  /** Solves without convection, from rest. */
  Solved solveCreeping(Discretisation problem, double tolerance, Monitor monitor) {
    return new DefectCorrection(problem, built, gmres, options.withTolerance(tolerance))
        .run(null, monitor);
  }

  /** A residual over the load. */
  double measure(State residual) {
    return PartVectors.relative(norms(residual), loads);
  }

  /** The parts on which a residual exceeds a multiple of the load. */
  IntPredicate partsAbove(double multiple, State residual) {
    double[] norms = norms(residual);
    double[] own = loads;
    return part -> !(norms[part] <= multiple * own[part]);
  }

  /** Leaves the residual in {@link #work}. */
  private double[] norms(State residual) {
    basis.scale(residual, work);
    vectors.makeSolvable(work);
    return vectors.norms(work);
  }

  /** Writes the correction for the residual of the present wind; each part counts alike. */
  KrylovResult solve(
      State residual,
      boolean exact,
      double reduction,
      Monitor monitor,
      State correction) {
    newton = exact;
    followWind();
    double[] norms = norms(residual);
    vectors.multiply(work, PartVectors.reciprocals(norms));
    KrylovResult result = gmres.solve(work, reduction, options.maxIterations(), monitor);
    toPhysical(norms, correction);
    gmres.extrapolateError(work);
    extrapolated = speeds(norms);
    return result;
  }

  /** The root mean square of the error on each part, as {@link DefectCorrection} estimates it. */
  double[] errorSpeeds(State residual) {
    double[] norms = norms(residual);
    vectors.multiply(work, PartVectors.reciprocals(norms));
    gmres.forget();
    gmres.precondition(work);
    double[] errors = speeds(norms);
    Arrays.setAll(errors, part -> Math.max(errors[part], extrapolated[part]));
    return errors;
  }

  private double[] speeds(double[] factors) {
    toPhysical(factors, physical);
    return Balance.meanSpeeds(spaces, physical.unknowns().facets());
  }

  private void toPhysical(double[] factors, State result) {
    vectors.multiply(work, factors);
    basis.unscale(WorkVector.of(work), result);
  }

  private void followWind() {
    if (wind == null) {
      return;
    }
    State present = State.full(spaces).plus(wind.density(), wind.velocity());
    if (momentum != null) {
      double[] sizes = Balance.meanSpeeds(spaces, present.unknowns().facets());
      double[] changes = Balance.meanSpeeds(spaces, present.plus(-1, momentum).unknowns().facets());
      if (IntStream.range(0, sizes.length)
          .allMatch(part -> changes[part] <= STALE_WIND * sizes[part])) {
        return;
      }
    }
    momentum = present;
    preconditioner = built.convectedBy(wind);
  }

  private void multiply(WorkVector x, WorkVector y) {
    built.system().apply(x, y);
    if (wind != null && momentum != null) {
      basis.unscale(x, physical);
      wind.multiply(newton, physical);
      basis.addVelocityLoad(physical, y.doubles());
    }
  }
}
