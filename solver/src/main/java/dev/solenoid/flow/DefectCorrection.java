package dev.solenoid.flow;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.LinearSystem;
import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Unknowns;
import dev.solenoid.flow.Convergence.Outcome;
import dev.solenoid.krylov.Gmres;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.precondition.PreconditionedSystem;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Load;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One solve: {@code x += K^-1 r(x)} in rounds, with {@code r} the {@link Residual} and GMRES for
 * {@code K^-1}. The first round goes to the tolerance. A small residual is not yet a right answer,
 * so more rounds follow until the {@link Accuracy} is reached or stops improving. They go on
 * in the same Krylov space, as long as its recurrence tells the true residual.
 *
 * <p>The error is estimated twice, and the larger counts. The preconditioned residual sees slow
 * modes that the iteration has not touched yet; the iterates' last changes see those that the
 * preconditioner underrates.
 */
final class DefectCorrection {
  /** The least that a round is asked to lower the residual by. */
  private static final double SHALLOWEST = 0.3;

  /**
   * A first pressure may meet the tolerance before any velocity is found, so the first round lowers
   * what it leaves by at least this times the tolerance.
   */
  private static final double BEYOND_FIRST_PRESSURE = 10;

  /** A later round aims this far below what seems needed, since each ends in a residual. */
  private static final double MARGIN = 0.3;

  /** Less will do when only the residual is short of its target, since GMRES sees that itself. */
  private static final double RESIDUAL_MARGIN = 0.9;

  /** A round has gained if it divides the residual, or the least error so far, by this. */
  private static final double GAIN = 4;

  /** Only a round this deep shows, by gaining nothing, that round-off is reached. */
  private static final double CONCLUSIVE = 1e-2;

  /** Rounding a solution leaves a residual of about this times its length. */
  private static final double ROUNDING = 10 * Math.ulp(1.0);

  /** GMRES's recurrence holds while the true residual is at most this many times its own. */
  private static final double AGREEMENT = 2;

  private final Spaces spaces;
  private final Physics physics;
  private final Load load;
  private final PreconditionedSystem built;
  private final CondensedSystem system;
  private final SolverOptions options;
  private final Gmres gmres;
  private final Residual residual;
  private final PartVectors vectors;
  private final State state;

  /** The residual between rounds, and the correction at the end of one. */
  private final double[] work;

  private final DoubleArrayList history = new DoubleArrayList(512);

  /** For each part: the norm of the load, and of the residual in {@link #work}. */
  private double[] loads = new double[0];

  private double[] norms = new double[0];
  private double residualTarget;

  /** The residual's norms when the Krylov space was started, and zero on the parts left out. */
  private double[] active = new double[0];

  /** The share of that residual which is left, by GMRES's recurrence. */
  private double left;

  /** Whether the space can go on. If so, the residual in {@link #work} has been given up. */
  private boolean resumable;

  DefectCorrection(
      Discretisation discretisation,
      PreconditionedSystem built,
      Gmres gmres,
      SolverOptions options) {
    this.built = built;
    LinearSystem linear = built.system();
    this.options = options;
    this.gmres = gmres;
    spaces = discretisation.spaces();
    physics = discretisation.physics();
    load = discretisation.load();
    system = linear.condensed();
    residual = new Residual(discretisation);
    vectors = new PartVectors(system);
    state = State.atRest(spaces);
    work = Storage.doubles(linear.room());
    residualTarget = options.tolerance();
  }

  /** Starts from a guess, which stays as it is, or from rest. Collective. */
  Solved run(@Nullable State guess, Monitor monitor) {
    Accuracy accuracy =
        new Accuracy(measureLoad(), new double[loads.length], load, options.errorBound());
    history.add(relativeResidual());
    Outcome outcome =
        relativeResidual() == 0
            ? Outcome.CONVERGED
            : Double.isFinite(relativeResidual()) ? null : Outcome.BREAKDOWN;
    if (outcome == null && guess != null) {
      startFrom(guess);
    } else if (outcome == null) {
      built.firstPressures(load).ifPresent(this::startFrom);
    }
    double[] parts = norms;
    double reduction =
        Math.min(
            guess == null ? BEYOND_FIRST_PRESSURE * options.tolerance() : SHALLOWEST,
            options.tolerance() / relativeResidual());
    double leastError = Double.POSITIVE_INFINITY;
    while (outcome == null) {
      double before = relativeResidual();
      boolean resumes = resumes(parts, reduction);
      KrylovResult round = correct(parts, resumes, reduction, monitor);
      accuracy = judge(round, accuracy);
      double error = accuracy.worstUnsettled();
      boolean gained = GAIN * relativeResidual() < before || GAIN * error < leastError;
      leastError = Math.min(leastError, error);
      outcome = outcomeAfter(round, error, gained, resumes);
      parts = unsettled(accuracy);
      double needed =
          error == 0 ? residualTarget / relativeResidual() : accuracy.attainable() / error;
      reduction =
          error == 0 && gained
              ? RESIDUAL_MARGIN * needed
              : Math.min(gained ? SHALLOWEST : CONCLUSIVE, MARGIN * needed);
    }
    return new Solved(
        physics,
        state,
        residual.forces(),
        accuracy,
        accuracy.conclude(outcome, relativeResidual(), history),
        Optional.empty());
  }

  private Balance measureLoad() {
    load.boundary().impose(state.unknowns().facets());
    Balance balance = evaluate();
    loads = norms;
    return balance;
  }

  /** Takes up the best multiples of a guess. A round must follow, to judge them. */
  private void startFrom(State guess) {
    state.add(1, system.unscale(WarmStart.fit(system, vectors, guess.unknowns(), work)));
    vectors.makeSolvable(work);
    norms = vectors.norms(work);
  }

  /** Takes up some pressures, on the parts where they lower the residual. */
  private void startFrom(double[] pressures) {
    double[] start = Storage.doubles(system.room());
    double[] rest = Storage.doubles(system.room());
    System.arraycopy(pressures, 0, start, system.velocityUnknowns(), system.pressureUnknowns());
    system.apply(WorkVector.of(start), WorkVector.of(rest));
    double[] remaining =
        vectors.norms(
            IntStream.range(0, system.unknowns()).mapToDouble(k -> work[k] - rest[k]).toArray());
    double[] taken = new double[remaining.length];
    Arrays.setAll(taken, part -> remaining[part] < norms[part] ? 1 : 0);
    vectors.multiply(rest, taken);
    Kernels.get().addScaled(-1, rest, 0, work, 0, system.unknowns());
    norms = vectors.norms(work);
    state.add(1, inPhysicalUnits(start, taken));
  }

  /** Why to stop, or null to go on. */
  private @Nullable Outcome outcomeAfter(KrylovResult round, double error, boolean gained, boolean resumed) {
    if (error == 0 && relativeResidual() <= residualTarget) {
      return Outcome.CONVERGED;
    }
    if (round.stop() == KrylovResult.Stop.BREAKDOWN || Double.isNaN(error)) {
      return Outcome.BREAKDOWN;
    }
    // An old space has the rounding of its first vectors, which a new one is rid of.
    if (!gained && !resumed && round.residual() <= CONCLUSIVE) {
      return Outcome.ROUND_OFF;
    }
    if (history.size() > options.maxIterations()) {
      return Outcome.ITERATION_LIMIT;
    }
    return gained || resumed || round.converged() ? null : Outcome.STAGNATED;
  }

  private boolean resumes(double[] parts, double reduction) {
    return resumable
        && gmres.canResume(reduction)
        && IntStream.range(0, parts.length).allMatch(i -> (parts[i] == 0) == (active[i] == 0));
  }

  /** One round, on the parts whose residual is given; each counts alike, whatever its size. */
  private KrylovResult correct(double[] parts, boolean resumes, double reduction, Monitor monitor) {
    int done = history.size() - 1;
    int most = options.maxIterations() - done;
    double start = relativeResidual();
    Monitor counting =
        (iteration, relative) -> {
          history.add(start * relative);
          monitor.iteration(done + iteration, start * relative);
        };
    KrylovResult result;
    if (resumes) {
      result = gmres.resume(work, reduction, most, counting);
    } else {
      if (resumable) {
        evaluate();
      }
      active = parts;
      left = 1;
      vectors.multiply(work, PartVectors.reciprocals(active));
      result = gmres.solve(work, reduction, most, counting);
    }
    if (result.stop() != KrylovResult.Stop.BREAKDOWN) {
      double length = Arrays.stream(vectors.norms(work)).max().orElse(0) / left;
      residualTarget = Math.max(residualTarget, ROUNDING * length * start);
      state.add(1, inPhysicalUnits(work, active));
    }
    left *= result.residual();
    return result;
  }

  private Accuracy judge(KrylovResult round, Accuracy earlier) {
    gmres.extrapolateError(work);
    double[] extrapolated = Balance.meanSpeeds(spaces, inPhysicalUnits(work, active).facets());
    Balance balance = evaluate();
    resumable =
        round.converged()
            && relativeResidual() <= residualTarget
            && PartVectors.relative(norms, active) <= AGREEMENT * left;
    // The next round needs the space or the residual, so the estimate takes the other's memory.
    if (!resumable) {
      gmres.forget();
    }
    double[] error = resumable ? work : work.clone();
    vectors.multiply(error, PartVectors.reciprocals(norms));
    gmres.precondition(error);
    double[] errors = Balance.meanSpeeds(spaces, inPhysicalUnits(error, norms).facets());
    Arrays.setAll(
        errors,
        part ->
            active[part] == 0
                ? earlier.errorSpeeds()[part]
                : Math.max(errors[part], extrapolated[part]));
    return new Accuracy(balance, errors, load, earlier.bound());
  }

  private Balance evaluate() {
    Unknowns physical = system.inPhysicalUnits(work);
    Balance balance = residual.evaluate(state, physical);
    system.scale(physical);
    vectors.makeSolvable(work);
    norms = vectors.norms(work);
    return balance;
  }

  /** Converts a vector in place, times a factor on each part. */
  private Unknowns inPhysicalUnits(double[] vector, double[] factors) {
    vectors.multiply(vector, factors);
    return system.unscale(vector);
  }

  private double relativeResidual() {
    return PartVectors.relative(norms, loads);
  }

  /** The residual's norm on the parts that need more work, and zero on the others. */
  private double[] unsettled(Accuracy accuracy) {
    double[] active = new double[norms.length];
    boolean onlyResidual = accuracy.worstUnsettled() == 0;
    Arrays.setAll(active, part -> onlyResidual || !accuracy.isSettled(part) ? norms[part] : 0);
    return active;
  }
}
