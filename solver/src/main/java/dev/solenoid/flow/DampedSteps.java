package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.NonlinearResidual.Iterate;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;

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
  private final Monitor monitor;
  private final FlowEquations equations;
  private final DoubleArrayList steps = new DoubleArrayList();

  private Physics assembled;

  private double density;
  private int wasted;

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

  /** The first step: the Stokes flow, roughly. */
  Solved creep() {
    assemble(problem.physics());
    return new DefectCorrection(
            equations.creeping(CREEPING_TOLERANCE), options.withTolerance(CREEPING_TOLERANCE))
        .run(null);
  }

  /** Goes on from a flow, at some density. */
  void moveTo(State flow, double newDensity) {
    equations.moveTo(flow, newDensity);
    density = newDensity;
    residual = equations.residual();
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

  /** One step. If it fails, the flow stays as it was. */
  boolean step(boolean newton) {
    Iterate from = current();
    follow(from, newton);
    double before = equations.remeasured();
    // Far from the solution, Newton's own error is larger than what a deep solve would remove.
    double wanted =
        newton
            ? Math.max(NEWTON_REDUCTION, Math.min(PICARD_REDUCTION, 2 * before))
            : PICARD_REDUCTION;
    double enough = MARGIN * options.tolerance() / before;
    // A little more now spares a whole step; below the tolerance, the error still asks for more.
    double reduction = newton && enough > wanted / 10 && enough < MARGIN ? enough : wanted;
    State correction = State.full(spaces);
    KrylovResult result = equations.findStep(newton, reduction, correction);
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
                  iterate.samples(),
                  newton ? new Physics.Tangent(iterate.slopes(), iterate.flow()) : null));
    }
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
