package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Unknowns;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.NonlinearResidual.Iterate;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.precondition.PreconditionedSystem;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes the damped steps of a nonlinear solve, and keeps their record. {@link NonlinearSolve} says
 * which. All methods that compute are collective.
 */
final class DampedSteps {
  private static final double CREEPING_TOLERANCE = 1e-2;
  private static final double PICARD_REDUCTION = 0.1;
  private static final double NEWTON_REDUCTION = 1e-2;

  /** The last step aims this far below the tolerance, since another would start from nothing. */
  private static final double MARGIN = 0.5;

  private static final double SHORTEST_STEP = 1.0 / 16;

  /**
   * Picard's steps converge without lowering the residual each time, so they may raise it so far.
   */
  private static final double PICARD_RISE = 2;

  /** The matrices serve on while no cell's viscosity or slope has changed by more than this. */
  private static final double STALE_VISCOSITY = 3e-3;

  private final Discretisation problem;
  private final Spaces spaces;
  private final SolverOptions options;
  private final Function<Physics, PreconditionedSystem> assembly;
  private final Monitor monitor;
  private final NonlinearResidual equations;
  private final DoubleArrayList iterations = new DoubleArrayList(512);
  private final DoubleArrayList steps = new DoubleArrayList();

  private Linearisation linear;
  private Physics assembled;
  private @Nullable Iterate current;
  private double residual;

  /** Takes a way to have the matrices filled for some physics. Collective. */
  DampedSteps(
      Discretisation problem,
      SolverOptions options,
      Function<Physics, PreconditionedSystem> assembly,
      Monitor monitor) {
    this.problem = problem;
    this.options = options;
    this.assembly = assembly;
    this.monitor = monitor;
    spaces = problem.spaces();
    equations = new NonlinearResidual(problem);
    assembled = problem.physics();
    linear = new Linearisation(problem, assembly.apply(assembled), equations.wind(), options);
    linear.restart(problem);
  }

  /** The first step: the Stokes flow, roughly. */
  Solved creep() {
    assemble(problem.physics());
    Solved solved = linear.solveCreeping(problem, CREEPING_TOLERANCE, counting(1));
    if (iterations.isEmpty()) {
      iterations.add((double) solved.convergence().history().get(0));
    }
    return solved;
  }

  /** Goes on from a flow, at some density. */
  void moveTo(State flow, double density) {
    current = equations.evaluate(flow, density);
    residual = linear.measure(current.residual());
  }

  /** Ends a step, at the present flow. */
  void record(String method) {
    steps.add(residual);
    double density = current == null ? 0 : current.density();
    boolean lowered = current != null && density < problem.physics().nonlinearity().density();
    monitor.step(
        steps.size(),
        method + (lowered ? String.format(Locale.ROOT, ", at the density %.3g", density) : ""),
        residual);
  }

  /** One step. If it fails, the flow stays as it was. */
  boolean step(boolean newton) {
    Iterate from = current();
    follow(from, newton);
    double before = linear.measure(from.residual());
    // Far from the solution, Newton's own error is larger than what a deep solve would remove.
    double wanted =
        newton
            ? Math.max(NEWTON_REDUCTION, Math.min(PICARD_REDUCTION, 2 * before))
            : PICARD_REDUCTION;
    double enough = MARGIN * options.tolerance() / before;
    // A little more now spares a whole step; below the tolerance, the error still asks for more.
    double reduction = newton && enough > wanted / 10 && enough < MARGIN ? enough : wanted;
    State correction = State.full(spaces);
    KrylovResult result =
        linear.solve(from.residual(), newton, reduction, counting(before), correction);
    boolean usable =
        result.stop() != KrylovResult.Stop.BREAKDOWN && result.residual() < MARGIN + reduction;
    String method = newton ? "Newton" : "Picard";
    for (double length = 1; usable && length >= SHORTEST_STEP; length /= 2) {
      moveTo(from.flow().plus(length, correction), from.density());
      if (residual < before * (newton ? 1 - length / 4 : PICARD_RISE)) {
        record(
            method
                + ", "
                + Wording.count(result.iterations(), "iteration")
                + (length < 1 ? ", damped" : ""));
        return true;
      }
    }
    moveTo(from.flow(), from.density());
    record(method + ", " + Wording.count(result.iterations(), "iteration") + ", rejected");
    return false;
  }

  private Monitor counting(double start) {
    return (iteration, relative) -> {
      if (iterations.isEmpty()) {
        iterations.add(start);
      }
      iterations.add(start * relative);
      monitor.iteration(iterations.size() - 1, start * relative);
    };
  }

  /** Gives the matrices an iterate's viscosity, unless they nearly have it. */
  private void follow(Iterate iterate, boolean newton) {
    if (problem.physics().nonlinearity().law() == null) {
      return;
    }
    Physics.Tangent tangent = assembled.tangent();
    double change = 0;
    for (int cell = 0; cell < iterate.slopes().length; cell++) {
      double stiffening =
          (1 + (newton ? iterate.slopes()[cell] : 0))
              / (1 + (tangent == null ? 0 : tangent.slopes()[cell]));
      change =
          Math.max(
              change,
              Math.abs(iterate.viscosity()[cell] / assembled.viscosity()[cell] - 1)
                  + Math.abs(stiffening - 1));
    }
    if (spaces.mesh().communicator().max(change) > STALE_VISCOSITY) {
      assemble(
          problem
              .physics()
              .with(
                  iterate.viscosity(),
                  newton ? new Physics.Tangent(iterate.slopes(), iterate.flow()) : null));
    }
  }

  private void assemble(Physics physics) {
    if (physics.equals(assembled)) {
      return;
    }
    assembled = physics;
    PreconditionedSystem built = assembly.apply(physics);
    if (!linear.serves(built)) {
      linear = new Linearisation(problem, built, equations.wind(), options);
    }
    linear.restart(frozenAt(physics.viscosity()));
  }

  private Discretisation frozenAt(double[] viscosity) {
    return new Discretisation(
        problem.problem(), problem.physics().with(viscosity, null), problem.load());
  }

  /**
   * The present flow as a result, which is that of a Stokes problem with its viscosity and forces.
   */
  Solved judge(Convergence.Outcome stop) {
    Iterate iterate = current();
    Discretisation frozen = frozenAt(iterate.viscosity());
    State state = State.atRest(spaces);
    state.add(1, iterate.flow().unknowns());
    Residual cells = new Residual(frozen, equations.wind());
    Balance balance = cells.evaluate(state, Unknowns.zeros(spaces));
    Accuracy accuracy =
        new Accuracy(
            balance, linear.errorSpeeds(iterate.residual()), problem.load(), options.errorBound());
    List<Double> history = iterations.isEmpty() ? List.of(residual) : iterations;
    return new Solved(
        frozen.physics(),
        state,
        cells.forces(),
        accuracy,
        accuracy.conclude(stop, residual, history),
        Optional.empty());
  }

  Iterate current() {
    return Objects.requireNonNull(current, "there is no flow yet");
  }

  /** That of the present flow, over the load. */
  double residual() {
    return residual;
  }

  /** The parts on which the present residual exceeds a multiple of the load. */
  IntPredicate partsAbove(double multiple) {
    return linear.partsAbove(multiple, current().residual());
  }

  /** The residual after each step so far. */
  List<Double> steps() {
    return List.copyOf(steps);
  }

  boolean isExhausted() {
    return steps.size() >= options.maxSteps();
  }
}
