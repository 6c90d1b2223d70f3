package dev.solenoid.flow;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Unknowns;
import dev.solenoid.assembly.Wind;
import dev.solenoid.element.CellSamples;
import dev.solenoid.flow.Convergence.Outcome;
import dev.solenoid.flow.NonlinearResidual.Iterate;
import dev.solenoid.krylov.Gmres;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The equations {@code r(x) = 0} of one solve, at their present flow {@code x}. They measure {@code
 * r} against the load, find corrections {@code K^-1 r} with the {@link Linearisation} {@code K},
 * and estimate the error. Each connected part counts alike, whatever its size. {@link
 * DefectCorrection} and {@link DampedSteps} only choose what to ask of them.
 *
 * <p>The error is estimated twice, and the larger counts. The preconditioned residual sees slow
 * modes that the iteration has not touched yet; the iterates' last changes see those that the
 * preconditioner underrates.
 *
 * <p>All methods are collective, unless they say otherwise.
 */
final class FlowEquations {
  /** Rounding a solution leaves a residual of about this times its length. */
  private static final double ROUNDING = 10 * Math.ulp(1.0);

  /** GMRES's recurrence holds while the true residual is at most this many times its own. */
  private static final double AGREEMENT = 2;

  private final Discretisation problem;
  private final Spaces spaces;
  private final SolverOptions options;
  private final Function<Physics, Linearisation> assembly;
  private final Monitor monitor;
  private final DoubleArrayList history = new DoubleArrayList(512);

  /** Null if the equations are linear. */
  private final @Nullable NonlinearResidual nonlinear;

  /** The residual or a correction, in the linearisation's basis. */
  private final double[] work;

  /** For each part, the error that its last iterations suggest. */
  private final double[] extrapolated;

  private Linearisation linear;
  private PartVectors vectors;

  /** That of the matrices' viscosity. */
  private Residual stokes;

  /** The present flow: the first if the equations are linear, and else the second. */
  private @Nullable Evaluated evaluated;

  private @Nullable Iterate iterate;

  /** Whether {@link #work} has the present flow's residual. */
  private boolean held;

  /** For each part: the norm of the load, and of the residual. */
  private double[] loads = new double[0];

  private double[] norms = new double[0];
  private double residualTarget;

  /** The residual's norms when the Krylov space was started, and zero on the parts left out. */
  private double[] active = new double[0];

  /** The share of that residual which is left, by GMRES's recurrence. */
  private double left;

  private boolean resumable;

  /** A flow with its solenoidal bubbles, and what follows from its cells. */
  record Evaluated(
      Physics physics, State state, Reactions forces, Mismatch mismatch, Balance balance) {}

  /** A flow with its accuracy. */
  record Judged(Evaluated flow, Accuracy accuracy) {}

  /** How a correction was found. */
  record Round(KrylovResult result, boolean resumed) {}

  private FlowEquations(
      Discretisation problem,
      @Nullable NonlinearResidual nonlinear,
      SolverOptions options,
      Function<Physics, Linearisation> assembly,
      Monitor monitor) {
    this.problem = problem;
    this.nonlinear = nonlinear;
    this.options = options;
    this.assembly = assembly;
    this.monitor = monitor;
    spaces = problem.spaces();
    linear = assembly.apply(problem.physics());
    vectors = newVectors();
    work = Storage.doubles(linear.built().system().room());
    extrapolated = new double[spaces.parts().count()];
    residualTarget = options.tolerance();
    linearise(problem.physics());
  }

  /**
   * A problem's equations. Linear ones are at rest; others have no flow until they are {@linkplain
   * #moveTo moved} to one.
   *
   * @param assembly fills the matrices for some physics
   */
  static FlowEquations of(
      Discretisation problem,
      SolverOptions options,
      Function<Physics, Linearisation> assembly,
      Monitor monitor) {
    boolean isLinear = problem.physics().nonlinearity().isNone();
    return new FlowEquations(
        problem, isLinear ? null : new NonlinearResidual(problem), options, assembly, monitor);
  }

  /**
   * The linear equations of some physics, without inertia, whose iterations count as these
   * equations' own. The matrices must be theirs.
   */
  FlowEquations creeping(Physics physics, double tolerance) {
    linear.dropConvection();
    return new FlowEquations(
        new Discretisation(problem.problem(), physics, problem.load()),
        null,
        options.withTolerance(tolerance),
        assembly,
        counting(1));
  }

  /**
   * The same for a problem of its own, whose matrices may have been laid out for a nonlinear one.
   */
  static FlowEquations creeping(
      Discretisation problem, SolverOptions options, Function<Physics, Linearisation> assembly) {
    return new FlowEquations(problem, null, options, assembly, Monitor.NONE);
  }

  /** Fills the matrices for some physics, and measures the load in their basis. */
  void linearise(Physics physics) {
    linear = assembly.apply(physics);
    vectors = newVectors();
    State rest = State.atRest(spaces);
    problem.load().boundary().impose(rest.unknowns().facets());
    stokes = new Residual(nonlinear == null ? problem : frozenAt(physics.samples()));
    Evaluated atRest = evaluate(rest);
    loads = norms;
    held = nonlinear == null;
    if (held) {
      evaluated = atRest;
      history.add(residual());
    }
  }

  private PartVectors newVectors() {
    return new PartVectors(system(), nonlinear == null ? 0 : spaces.layout().bubbles());
  }

  private Discretisation frozenAt(CellSamples viscosity) {
    return new Discretisation(
        problem.problem(), problem.physics().with(viscosity, null), problem.load());
  }

  /** Leaves the residual of a flow without inertia in {@link #work}. */
  private Evaluated evaluate(State state) {
    Unknowns residual = system().inPhysicalUnits(work);
    Balance balance = stokes.evaluate(state, residual);
    system().scale(residual);
    measure();
    return new Evaluated(problem.physics(), state, stokes.forces(), stokes.mismatch(), balance);
  }

  private void measure() {
    vectors.makeSolvable(work);
    norms = vectors.norms(work);
    held = true;
  }

  /** Puts the present flow's residual into {@link #work}, unless it is there. */
  private void hold() {
    if (held) {
      return;
    }
    if (nonlinear == null) {
      evaluated = evaluate(state());
    } else {
      linear.built().basis().scale(current().residual(), work);
      measure();
    }
  }

  /** Takes nonlinear equations to a flow with all bubbles, which must not change afterwards. */
  void moveTo(State flow, double density) {
    iterate = Objects.requireNonNull(nonlinear).evaluate(flow, density);
    held = false;
    hold();
  }

  /**
   * Takes linear equations from rest to the best multiples of a guess; without one, to the
   * preconditioner's first pressures. The residual then comes from the matrix, so a correction must
   * follow before the flow is judged.
   */
  void start(@Nullable State guess) {
    if (guess == null) {
      linear
          .built()
          .firstPressures(problem.load())
          .ifPresent(pressures -> take(WarmStart.ifBetter(system(), vectors, pressures, work)));
      return;
    }
    double[] start = WarmStart.fit(system(), vectors, guess.unknowns(), work);
    // The guess may be nearly all of the solution, and then its length sets the rounding.
    allowRounding(PartVectors.relative(vectors.norms(start), loads));
    take(start);
  }

  private void take(double[] start) {
    state().add(1, system().unscale(start));
    measure();
  }

  /** Takes the length of what is added to the flow, over the load's. */
  private void allowRounding(double length) {
    residualTarget = Math.max(residualTarget, ROUNDING * length);
  }

  /**
   * Corrects the flow of linear equations on some parts. That goes on in the last Krylov space, if
   * only the error asks for more and the parts are the same.
   */
  Round correct(IntPredicate parts, double reduction) {
    double[] wanted = new double[norms.length];
    Arrays.setAll(wanted, part -> parts.test(part) ? norms[part] : 0);
    boolean resumes =
        resumable
            && gmres().canResume(reduction)
            && IntStream.range(0, wanted.length)
                .allMatch(i -> (wanted[i] == 0) == (active[i] == 0));
    double start = residual();
    int most = options.maxIterations() - iterations();
    KrylovResult result =
        resumes
            ? linear.solve(work, true, reduction, most, counting(start))
            : solve(wanted, reduction, most);
    if (result.stop() != KrylovResult.Stop.BREAKDOWN) {
      double length = Arrays.stream(vectors.norms(work)).max().orElse(0) / left;
      allowRounding(length * start);
      state().add(1, inPhysicalUnits(work, active));
    }
    left *= result.residual();
    extrapolate();
    hold();
    resumable =
        result.converged()
            && meetsTolerance()
            && PartVectors.relative(norms, active) <= AGREEMENT * left;
    return new Round(result, resumes);
  }

  /**
   * Writes a correction for nonlinear equations; their flow stays as it is.
   *
   * @param newton the share of Newton's term in the convection, from 0 for Picard's step to 1
   */
  KrylovResult findStep(double newton, double reduction, State step) {
    Wind wind = Objects.requireNonNull(nonlinear).wind();
    if (wind != null) {
      wind.linearise(newton);
      linear.convectBy(wind);
    }
    hold();
    KrylovResult result = solve(norms, reduction, options.maxIterations());
    vectors.multiply(work, active);
    linear.built().basis().unscale(WorkVector.of(work), step);
    extrapolate();
    return result;
  }

  /**
   * The size of a step's convection by itself, over the load: what no linearisation sees. The
   * equations must be {@linkplain #moveTo moved} afterwards.
   */
  double selfConvection(State step) {
    linear
        .built()
        .basis()
        .scale(Objects.requireNonNull(nonlinear).selfConvection(step, current().density()), work);
    held = false;
    return PartVectors.relative(vectors.norms(work), loads);
  }

  /** Starts a Krylov space from the residual, on the parts whose norm is given. */
  private KrylovResult solve(double[] parts, double reduction, int most) {
    hold();
    active = parts;
    left = 1;
    vectors.multiply(work, PartVectors.reciprocals(active));
    return linear.solve(work, false, reduction, most, counting(residual()));
  }

  private Monitor counting(double start) {
    return (iteration, relative) -> {
      if (history.isEmpty()) {
        history.add(start);
      }
      history.add(start * relative);
      monitor.iteration(iterations(), start * relative);
    };
  }

  /** A part that was left out keeps what its own last iterations suggested. */
  private void extrapolate() {
    held = false;
    gmres().extrapolateError(work);
    double[] speeds = speeds(work, active);
    Arrays.setAll(
        extrapolated,
        part -> active[part] == 0 && norms[part] != 0 ? extrapolated[part] : speeds[part]);
  }

  /** Estimates the present flow's error. */
  Judged judge() {
    hold();
    Evaluated flow = nonlinear == null ? Objects.requireNonNull(evaluated) : asStokesFlow();
    double[] errors = preconditionedResidual();
    Arrays.setAll(errors, part -> Math.max(errors[part], extrapolated[part]));
    return new Judged(
        flow, new Accuracy(flow.balance(), errors, problem.load(), options.errorBound()));
  }

  /** A nonlinear flow's results are those of a Stokes problem with its viscosity and forces. */
  private Evaluated asStokesFlow() {
    Discretisation frozen = frozenAt(current().samples());
    State state = State.atRest(spaces);
    state.add(1, current().flow().unknowns());
    Residual cells = new Residual(frozen, Objects.requireNonNull(nonlinear).wind());
    Balance balance = cells.evaluate(state, Unknowns.zeros(spaces));
    return new Evaluated(frozen.physics(), state, cells.forces(), cells.mismatch(), balance);
  }

  private double[] preconditionedResidual() {
    if (Arrays.stream(norms).allMatch(norm -> norm == 0)) {
      return new double[norms.length];
    }
    // The next round needs the Krylov space or the residual, so this takes the other's memory.
    if (!resumable) {
      gmres().forget();
    }
    held = nonlinear == null && !resumable;
    double[] error = held ? work.clone() : work;
    vectors.multiply(error, PartVectors.reciprocals(norms));
    linear.precondition(error);
    return speeds(error, norms);
  }

  private double[] speeds(double[] vector, double[] factors) {
    return Balance.meanSpeeds(spaces, inPhysicalUnits(vector, factors).facets());
  }

  /** Converts a vector in place, times a factor on each part. */
  private Unknowns inPhysicalUnits(double[] vector, double[] factors) {
    vectors.multiply(vector, factors);
    return system().unscale(vector);
  }

  /**
   * The result, for a judgement of the present flow. Not collective.
   *
   * @param stop why the solve goes no further
   */
  Solved conclude(Judged judged, Outcome stop) {
    Evaluated flow = judged.flow();
    List<Double> residuals = history.isEmpty() ? List.of(residual()) : history;
    return new Solved(
        flow.physics(),
        flow.state(),
        flow.forces(),
        flow.mismatch(),
        judged.accuracy(),
        judged.accuracy().conclude(stop, residual(), residuals, linear.kind()),
        Optional.empty());
  }

  /** Measures the residual again, after the matrices have changed. */
  double remeasured() {
    hold();
    return residual();
  }

  /** The residual over the load. Not collective. */
  double residual() {
    return PartVectors.relative(norms, loads);
  }

  /**
   * Whether the residual is within the tolerance, or as low as rounding lets it. Not collective.
   */
  boolean meetsTolerance() {
    return residual() <= residualTarget;
  }

  /** The reduction that would meet the tolerance. Not collective. */
  double neededReduction() {
    return residualTarget / residual();
  }

  /** The parts on which the residual exceeds a multiple of the load. Not collective. */
  IntPredicate partsAbove(double multiple) {
    double[] present = norms;
    double[] own = loads;
    return part -> !(present[part] <= multiple * own[part]);
  }

  /** Those of all corrections so far. Not collective. */
  int iterations() {
    return Math.max(0, history.size() - 1);
  }

  /** The present flow of nonlinear equations. Not collective. */
  Iterate current() {
    return Objects.requireNonNull(iterate, "there is no flow yet");
  }

  private State state() {
    return Objects.requireNonNull(evaluated, "the equations are not linear").state();
  }

  private CondensedSystem system() {
    return linear.built().system().condensed();
  }

  private Gmres gmres() {
    return linear.gmres();
  }
}
