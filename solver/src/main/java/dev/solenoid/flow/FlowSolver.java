package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Unknowns;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.Scheme;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.Precision;
import dev.solenoid.precondition.PreconditionedSystem;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import dev.solenoid.stream.Scope;
import dev.solenoid.stream.StreamSystem;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves on one set of spaces, any number of times. The memory is laid out once, {@link #assemble}
 * fills it for some coefficients, and a load then costs only its iterations. All methods are
 * collective.
 */
public final class FlowSolver {
  /**
   * The matrices' basis follows the outlets' resistances, and serves until one has changed so much.
   */
  private static final double STALE_RESISTANCE = 16;

  /**
   * One linear solve visits a cell only twice, so the first touch of more memory would cost what it
   * saves.
   */
  private static final double KEPT_FOR_ONE_LOAD = 1e8;

  private final Spaces spaces;
  private SolverOptions options;
  private @Nullable Physics assembled;
  private double[] resistances = new double[0];
  private @Nullable Linearisation linear;
  private @Nullable LinearChoice choice;

  /** What that choice was made for. */
  private MemoryEstimate.Terms terms = MemoryEstimate.Terms.NONE;

  /** What the strains of curved cells may take. */
  private double spareBytes;

  private boolean hasMoreLoads;

  public FlowSolver(Spaces spaces, SolverOptions options) {
    this.spaces = spaces;
    this.options = options;
  }

  /** Fills the matrix and the preconditioner, unless they are already those of these terms. */
  public void assemble(Physics physics) {
    if (isStreamFunction()
        || (assembled != null && physics.hasMatricesOf(assembled) && keepsResistances())) {
      return;
    }

    assembled = null;
    Precision precision = PreconditionedSystem.precisionFor(physics);
    if (linear == null
        || linear.built().precision() != precision
        || !terms.equals(MemoryEstimate.Terms.of(physics))) {
      release();
      PreconditionedSystem built =
          new PreconditionedSystem(
              spaces, options.preconditioner(), precision, physics.keepsBubbles());
      LinearChoice chosen = choiceFor(physics);
      spareBytes = spaces.mesh().curvature().isNone() ? 0 : chosen.spareBytes(physics);
      spaces
          .keptStrains()
          .allow(
              hasMoreLoads || physics.keepsBubbles()
                  ? spareBytes
                  : Math.min(spareBytes, KEPT_FOR_ONE_LOAD));
      linear = new Linearisation(built, chosen, options.restart(), physics);
    }
    linear.assemble(physics);
    assembled = physics;
    resistances = spaces.outlets().resistances();
  }

  private boolean keepsResistances() {
    double[] present = spaces.outlets().resistances();
    return IntStream.range(0, present.length)
        .allMatch(
            i -> Math.abs(Math.log(present[i] / resistances[i])) < Math.log(STALE_RESISTANCE));
  }

  private LinearChoice choiceFor(Physics physics) {
    MemoryEstimate.Terms wanted = MemoryEstimate.Terms.of(physics);
    if (choice == null || !terms.equals(wanted)) {
      release();
      choice = new LinearChoice(spaces, options);
      terms = wanted;
    }
    return choice;
  }

  /** Which linear solver some physics would get. */
  public LinearChoice.Plan plan(Physics physics) {
    return isStreamFunction()
        ? new LinearChoice.Plan(LinearSolver.DIRECT, false, 0)
        : choiceFor(physics).plan(physics);
  }

  /** What this JVM needs with the factors that the solver holds, or zero. Not collective. */
  public double factorBytes() {
    return linear != null && choice != null && linear.kind() == LinearSolver.DIRECT
        ? choice.bytes()
        : 0;
  }

  /** Says that the matrices will serve several loads. Not collective. */
  public void expectMoreLoads() {
    hasMoreLoads = true;
    if (linear != null) {
      spaces.keptStrains().allow(spareBytes);
    }
  }

  /**
   * Solves a problem on this solver's spaces.
   *
   * @param earlier a state to start from, if it is on the same cells
   */
  public Solved solve(Discretisation problem, @Nullable State earlier, Monitor monitor) {
    if (isStreamFunction()) {
      return solveDirectly(problem);
    }
    State guess = earlier == null ? null : carriedOver(earlier, problem);
    FlowEquations equations = FlowEquations.of(problem, options, this::filledFor, monitor);
    Solved solved;
    try {
      solved =
          problem.physics().nonlinearity().isNone()
              ? new DefectCorrection(equations, options).run(guess)
              : new NonlinearSolve(problem, equations, options, monitor).run(guess);
    } finally {
      if (linear != null) {
        linear.dropConvection();
      }
    }
    if (solved.convergence().outcome() == Convergence.Outcome.BREAKDOWN) {
      // The work vectors may hold numbers that are not finite.
      release();
    }
    return solved;
  }

  /** An earlier state as a guess on these spaces; null if it is on other cells. */
  public @Nullable State carriedOver(State earlier, Discretisation problem) {
    if (earlier.spaces() == spaces) {
      return earlier;
    }
    boolean alike = spaces.mesh().isNumberedAs(earlier.spaces().mesh());
    if (spaces.mesh().communicator().min(alike ? 1L : 0L) == 0) {
      return null;
    }
    return completed(earlier.on(spaces), problem);
  }

  /** Makes a guess of a state on a problem's spaces that has no bubbles, in place. */
  public static State completed(State state, Discretisation problem) {
    problem.load().boundary().impose(state.unknowns().facets());
    if (!problem.physics().nonlinearity().isNone()) {
      // Nonlinear steps need the bubbles too, which this finds.
      new Residual(problem).evaluate(state, Unknowns.zeros(problem.spaces()));
    }
    return state;
  }

  /** One round of iterations, without inertia, down to a relative residual. */
  public Solved solveRoughly(Discretisation problem, @Nullable State guess, double tolerance) {
    FlowEquations equations = FlowEquations.creeping(problem, options, this::filledFor);
    if (equations.residual() > 0) {
      equations.start(guess);
      equations.correct(
          part -> true, Math.min(DefectCorrection.SHALLOWEST, tolerance / equations.residual()));
    }
    return equations.conclude(equations.judge(), Convergence.Outcome.ITERATION_LIMIT);
  }

  /** The fluid at rest, whatever the problem's data. It tells which figures there will be. */
  public Solved atRest(Discretisation problem) {
    return given(problem, State.atRest(spaces), 0, 1, Optional.empty());
  }

  /** Not collective. */
  SolverOptions options() {
    return options;
  }

  Linearisation filledFor(Physics physics) {
    assemble(physics);
    return Objects.requireNonNull(linear);
  }

  /** The papers' count of unknowns, fixed and eliminated ones included. Not collective. */
  public static long unknowns(Spaces spaces) {
    DistributedMesh mesh = spaces.mesh();
    return spaces.method().scheme() == Scheme.STREAM_FUNCTION
        ? Scope.unknowns(spaces.layout(), mesh)
        : spaces.layout().totalUnknowns(mesh.facets().globalCount(), mesh.globalCellCount());
  }

  /** Whether this is a solver for those. Not collective. */
  public boolean serves(Spaces others, SolverOptions otherOptions) {
    return spaces == others
        && options.preconditioner().equals(otherOptions.preconditioner())
        && options.restart() == otherOptions.restart()
        && options.linear() == otherOptions.linear();
  }

  /** Takes the tolerance and the limits of options that it {@link #serves}. Not collective. */
  public void use(SolverOptions newOptions) {
    options = newOptions;
  }

  /** Lets go of the matrices; the next solve would build them again. Not collective. */
  public void release() {
    linear = null;
    assembled = null;
    spaces.keptStrains().allow(0);
  }

  /** The solver as assembled, in one line. Not collective. */
  public String describe() {
    return linear == null || linear.kind() == LinearSolver.DIRECT
        ? "direct, by nested dissection"
        : linear.built().description();
  }

  private boolean isStreamFunction() {
    return spaces.method().scheme() == Scheme.STREAM_FUNCTION;
  }

  private Solved solveDirectly(Discretisation problem) {
    StreamSystem.Result result = new StreamSystem(problem).solve();
    int d = spaces.mesh().dimension();
    CellField psi =
        new CellField(
            d == 2 ? 1 : 3,
            SimplexBasis.count(d, spaces.method().order() + 1),
            result.streamFunction());
    return given(
        problem,
        State.of(spaces, result.unknowns()),
        result.error(),
        result.residual(),
        Optional.of(psi));
  }

  /** The result for a state that no iteration has found, whose relative error is known. */
  private Solved given(
      Discretisation problem, State state, double error, double left, Optional<CellField> psi) {
    Residual residual = new Residual(problem);
    Balance balance = residual.evaluate(state, Unknowns.zeros(spaces));
    double[] errors = new double[spaces.parts().count()];
    Arrays.setAll(errors, part -> error * balance.speed(part));
    Accuracy accuracy = new Accuracy(balance, errors, problem.load(), options.errorBound());
    return new Solved(
        problem.physics(),
        state,
        residual.forces(),
        residual.mismatch(),
        accuracy,
        accuracy.conclude(
            Convergence.Outcome.ROUND_OFF, left, List.of(1.0, left), LinearSolver.DIRECT),
        psi);
  }
}
