package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.element.CellSamples;
import dev.solenoid.element.TangentTerm;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.NonlinearResidual.Iterate;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.ShearLaw;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes the damped steps of a nonlinear solve, and keeps their record. {@link NonlinearSolve} says
 * how many. All methods that compute are collective.
 *
 * <p>A viscosity's steps are those of a {@link TangentTerm}. For the convection, a step's operator
 * is Picard's plus {@code 1 - lag} times Newton's term. Picard's steps converge from afar but
 * slowly, and Newton's only from near by. What tells is the <em>surprise</em>: the step's
 * convection by itself, over the residual that it was to remove. The lag is multiplied by that, and
 * above one the step is divided by it. All these are pure numbers.
 */
final class DampedSteps {

  private static final double CREEPING_TOLERANCE = 1e-2;
  private static final double FAR_REDUCTION = 0.1;
  private static final double NEAR_REDUCTION = 1e-2;

  /** The last step aims this far below the tolerance, since another would start from nothing. */
  private static final double MARGIN = 0.5;

  /** From this Reynolds number on, the first step is all Picard's. */
  private static final double LAGGING_REYNOLDS = 500;

  /** A smaller lag counts as none, and one that has to grow starts from here. */
  private static final double LEAST_LAG = 5e-3;

  private static final double MOST_GROWTH = 4;

  /** A step that leaves less of the residual cannot have surprised. */
  private static final double GOOD = 0.3;

  /** Good steps need not lower the residual, but one that raises it so far is shortened. */
  private static final double MOST_RISE = 10;

  private static final double SHORTEST_STEP = 1e-6;
  private static final double BLOCKED_STEP = 1e-2;

  /** No steady flow is so many times as fast as the one that its steps start from. */
  private static final double RUNAWAY = 1e20;

  /** The matrices serve on while no cell's viscosity or slope has changed by more than this. */
  private static final double STALE_VISCOSITY = 3e-3;

  /**
   * How a step went.
   *
   * @param isSolved whether its linear solve did what it was asked
   * @param isSurprising whether the convection had a part in the residual that it left
   * @param isDeadEnd whether further steps would lead nowhere
   */
  record Step(boolean isSolved, boolean isSurprising, boolean isDeadEnd) {}

  private final Discretisation problem;
  private final Spaces spaces;
  private final SolverOptions options;
  private final Monitor monitor;
  private final FlowEquations equations;
  private final DoubleArrayList steps = new DoubleArrayList();
  private Physics assembled;
  private double density;
  private int wasted;
  private double lag;
  private double surprise;
  private double firstSpeed;
  private @Nullable InputException beyondLaw;

  /** Those of a {@link Physics.Tangent} for the present flow. */
  private double[] stresses = new double[0];

  /** How far the viscosity had changed when the matrices last followed it. */
  private double lastChange = Double.POSITIVE_INFINITY;

  /** That of the present flow; zero while there is none. */
  private double residual;

  /** Takes a problem's own equations. */
  DampedSteps(
      Discretisation problem, FlowEquations equations, SolverOptions options, Monitor monitor) {
    this.problem = problem;
    this.equations = equations;
    this.options = options;
    this.monitor = monitor;
    spaces = problem.spaces();
    assembled = problem.physics();
    density = problem.physics().nonlinearity().density();
  }

  /** The first step: the Stokes flow, roughly, and under a law at its {@link FirstRate}. */
  Solved creep() {
    Solved creeping = creep(problem.physics(), null, CREEPING_TOLERANCE);
    ShearLaw law = problem.physics().nonlinearity().law();
    FirstRate first = law == null ? null : new FirstRate(problem, law);
    while (first != null && creeping.convergence().converged() && !creeping.isAtRest()) {
      Optional<CellSamples> better = first.improve(creeping);
      if (better.isEmpty()) {
        break;
      }
      creeping =
          creep(problem.physics().with(better.get(), null), creeping.state(), CREEPING_TOLERANCE);
    }
    return creeping;
  }

  /**
   * Goes on from the Stokes flow, and makes it more exact while its own error is most of the
   * residual. Inertia magnifies that error, and in a straight pipe there is no other.
   */
  Solved startFrom(Solved rough) {
    Solved creeping = rough;
    moveTo(creeping, problem.physics().nonlinearity().density());
    boolean gains = problem.physics().nonlinearity().law() == null && reynolds() > LAGGING_REYNOLDS;
    while (gains && creeping.convergence().converged() && residual > options.tolerance()) {
      double before = residual;
      creeping =
          creep(
              problem.physics(),
              creeping.state(),
              CREEPING_TOLERANCE * Math.min(creeping.convergence().residual(), CREEPING_TOLERANCE));
      moveTo(creeping, problem.physics().nonlinearity().density());
      gains = residual < GOOD * before;
    }
    return creeping;
  }

  private Solved creep(Physics physics, @Nullable State guess, double tolerance) {
    assemble(physics);
    return new DefectCorrection(
            equations.creeping(physics, tolerance), options.withTolerance(tolerance))
        .run(guess);
  }

  /** Goes on from a Stokes flow, with the stress that it had at its own viscosity. */
  void moveTo(Solved creeping, double newDensity) {
    State flow = creeping.state().toFull();
    moveTo(flow, newDensity);
    if (problem.physics().nonlinearity().law() != null) {
      Physics.Tangent any = new Physics.Tangent(current().slopes(), flow, stresses);
      stresses =
          stressesAfter(
              creeping.physics().with(creeping.physics().samples(), any), State.full(spaces));
    }
  }

  /** Goes on from any other flow, at some density. */
  void moveTo(State flow, double newDensity) {
    density = newDensity;
    evaluate(flow);
    stresses = new double[0];
    firstSpeed = speed();
    lastChange = Double.POSITIVE_INFINITY;
    lag = density == 0 ? 0 : Math.min(1, Math.min(residual, reynolds() / LAGGING_REYNOLDS));
    lag = lag >= LEAST_LAG ? lag : 0;
  }

  private void evaluate(State flow) {
    equations.moveTo(flow, density);
    residual = equations.residual();
  }

  private double speed() {
    return Arrays.stream(Balance.meanSpeeds(spaces, current().flow().unknowns().facets()))
        .max()
        .orElse(0);
  }

  /** That of the present flow. */
  double reynolds() {
    return ReynoldsNumber.of(spaces, current().flow().unknowns(), current().viscosity(), density);
  }

  /** Ends a step, at the present flow. */
  void record(String method) {
    steps.add(residual);
    boolean lowered = density < problem.physics().nonlinearity().density();
    monitor.step(
        steps.size(),
        method + (lowered ? String.format(Locale.ROOT, ", at the density %.3g", density) : ""),
        residual);
  }

  /** One step. Unless it is taken, the flow stays as it was. */
  Step step() {
    Iterate from = current();
    Physics tangent = follow(from);
    double before = equations.remeasured();
    // Far from the solution, the step's own error is larger than what a deep solve would remove.
    double wanted = Math.max(NEAR_REDUCTION, Math.min(FAR_REDUCTION, Math.max(lag, 2 * before)));
    double enough = MARGIN * options.tolerance() / before;
    // A little more now spares a whole step; below the tolerance, the error still asks for more.
    double reduction = enough > wanted / 10 && enough < MARGIN ? enough : wanted;
    State correction = State.full(spaces);
    KrylovResult solve = equations.findStep(1 - lag, reduction, correction);
    String method = describe() + ", " + Wording.count(solve.iterations(), "iteration");
    boolean usable =
        solve.stop() != KrylovResult.Stop.BREAKDOWN && solve.residual() < MARGIN + reduction;
    double length = usable ? advance(from.flow(), correction, before) : 0;
    // Ever shorter steps of Picard's close in on a flow whose operator is singular.
    boolean isBlocked = density == 0 ? length == 0 : lag == 1 && length < BLOCKED_STEP;
    Step step =
        new Step(
            solve.converged(),
            usable && density > 0 && !(surprise <= GOOD),
            isBlocked || (firstSpeed > 0 && speed() > RUNAWAY * firstSpeed));
    if (length == 0) {
      evaluate(from.flow());
    } else if (tangent != null) {
      stresses = stressesAfter(tangent, State.full(spaces).plus(length, correction));
    }
    adjustLag(length == 0 ? Double.POSITIVE_INFINITY : surprise);
    record(method + (length == 0 ? ", rejected" : length < 1 ? ", damped" : ""));
    return step;
  }

  private String describe() {
    return lag == 1
        ? "Picard"
        : lag == 0
            ? "Newton"
            : String.format(Locale.ROOT, "Newton with %.0f%% of Picard", Math.min(99, 100 * lag));
  }

  /** Moves along a correction, and returns the share of it that was taken. */
  private double advance(State from, State correction, double before) {
    beyondLaw = null;
    double length = 1;
    InputException fault = attempt(from.plus(length, correction));
    surprise = density == 0 ? 0 : residual / before;
    if (!(surprise <= GOOD)) {
      surprise = equations.selfConvection(correction) / before;
      length = surprise <= 1 ? 1 : 1 / surprise;
      fault = attempt(from.plus(length, correction));
    }
    while (!(residual < MOST_RISE * before) && length > SHORTEST_STEP) {
      length /= MOST_GROWTH;
      fault = attempt(from.plus(length, correction));
    }
    if (fault != null) {
      throw fault;
    }
    return length > SHORTEST_STEP ? length : 0;
  }

  /** A step that is too long may reach rates at which the law has no value. Returns that fault. */
  private @Nullable InputException attempt(State flow) {
    try {
      evaluate(flow);
      return null;
    } catch (InputException fault) {
      residual = Double.POSITIVE_INFINITY;
      beyondLaw = fault;
      return fault;
    }
  }

  /** A rejected step counts as an endless surprise, and brings Picard's own. */
  private void adjustLag(double factor) {
    double next =
        Double.isFinite(factor)
            ? Math.min(MOST_GROWTH, factor) * (factor > 1 ? Math.max(LEAST_LAG, lag) : lag)
            : 1;
    lag = density == 0 || next < LEAST_LAG ? 0 : Math.min(1, next);
  }

  /** Throws the law's own fault, if the last step was held back by one. */
  void requireLaw() {
    if (beyondLaw != null) {
      throw beyondLaw;
    }
  }

  /**
   * Gives the matrices an iterate's viscosity, unless they nearly have it. Returns its tangent, if
   * there is a law.
   */
  private @Nullable Physics follow(Iterate iterate) {
    if (problem.physics().nonlinearity().law() == null) {
      return null;
    }
    Physics.Tangent old = assembled.tangent();
    double change = 0;
    for (int cell = 0; cell < iterate.slopes().length; cell++) {
      double stiffening =
          (1 + iterate.slopes()[cell]) / (1 + (old == null ? 0 : old.slopes()[cell]));
      change =
          Math.max(
              change,
              Math.abs(iterate.viscosity()[cell] / assembled.viscosity()[cell] - 1)
                  + Math.abs(stiffening - 1));
    }
    change = spaces.mesh().communicator().max(change);
    Physics tangent =
        problem
            .physics()
            .with(
                iterate.samples(), new Physics.Tangent(iterate.slopes(), iterate.flow(), stresses));
    // The stress lags behind the strain by the square of the last change.
    if (change > STALE_VISCOSITY || lastChange * lastChange > STALE_VISCOSITY) {
      assemble(tangent);
      lastChange = change;
    }
    return tangent;
  }

  private double[] stressesAfter(Physics tangent, State step) {
    List<double[]> found = new ArrayList<>();
    spaces.mesh().communicator().together(() -> found.add(tangent.stressesAfter(step)));
    return found.get(0);
  }

  private void assemble(Physics physics) {
    if (physics.equals(assembled)) {
      return;
    }
    assembled = physics;
    equations.linearise(physics);
  }

  /** The present flow as a result. */
  Solved judge(Convergence.Outcome stop) {
    return equations.conclude(equations.judge(), stop);
  }

  Iterate current() {
    return equations.current();
  }

  /** That of the present flow, over the load. */
  double residual() {
    return residual;
  }

  /** The parts on which the present residual exceeds a multiple of the load. */
  IntPredicate partsAbove(double multiple) {
    return equations.partsAbove(multiple);
  }

  /** Those of all steps so far. */
  int iterations() {
    return equations.iterations();
  }

  /** The residual after each step so far. */
  List<Double> steps() {
    return List.copyOf(steps);
  }

  /** The steps so far were spent on a guess that failed, and count no more towards the limit. */
  void startAgain() {
    wasted = steps.size();
  }

  boolean isExhausted() {
    return steps.size() - wasted >= options.maxSteps();
  }
}
