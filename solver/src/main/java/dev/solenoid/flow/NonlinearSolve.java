package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.element.CellSamples;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Convergence.Outcome;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.ShearLaw;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a steady flow with inertia or a {@link ShearLaw}. From the Stokes flow it takes Picard's
 * steps, which converge from afar, and then Newton's. Where they fail, it solves at a lower density
 * first, and raises that in strides that grow while they succeed.
 */
final class NonlinearSolve {
  /** Newton's steps start once Picard's have lowered the residual to this share. */
  private static final double NEAR = 0.1;

  /** Or after so many of them; and again so many after Newton's have failed. */
  private static final int MOST_PICARD = 8;

  /** At one density, this many steps must halve the residual. */
  private static final int PATIENCE = 10;

  /** A lower density is solved for until its residual has fallen to this share. */
  private static final double PASSED = 1e-3;

  private static final double SHORTEST_STRIDE = 1e-2;

  /** Only below this residual can round-off be why a step gains nothing. */
  private static final double TINY = 1e-6;

  /** A guess whose residual is this many times the load has nothing of the answer. */
  private static final double FAR = 1e8;

  /**
   * A guess whose residual is within this share of the load is not compared with the Stokes flow.
   */
  private static final double CLOSE = 0.1;

  private enum End {
    SOLVED,
    ROUND_OFF,
    FAILED
  }

  private final Discretisation problem;
  private final SolverOptions options;
  private final double density;
  private final DampedSteps stepping;
  private double reached;
  private double reynolds;
  private @Nullable Solved settled;

  /** Takes a problem's own equations. Not collective. */
  NonlinearSolve(
      Discretisation problem, FlowEquations equations, SolverOptions options, Monitor monitor) {
    this.problem = problem;
    this.options = options;
    density = problem.physics().nonlinearity().density();
    stepping = new DampedSteps(problem, equations, options, monitor);
  }

  /**
   * Starts from a guess, which stays as it is. Without one, if the Stokes flow is a better one, or
   * if it fails, starts from that flow, with all its steps. Collective.
   */
  Solved run(@Nullable State guess) {
    State start = guess == null ? null : withoutDwarfing(guess);
    if (start != null && stepping.residual() <= CLOSE) {
      End end = converge(true);
      if (end != End.FAILED) {
        return finish(end);
      }
      start = null;
      stepping.startAgain();
    }
    double ofGuess = start == null ? Double.NaN : stepping.residual();
    Solved creeping = stepping.creep();
    if (isFinal(creeping)) {
      stepping.record("Stokes");
      return withSteps(atRest(creeping));
    }
    State flow = creeping.state().toFull();
    stepping.moveTo(flow, density);
    stepping.record("Stokes, " + Wording.count(creeping.convergence().iterations(), "iteration"));
    if (start != null && ofGuess < stepping.residual()) {
      moveTo(start);
      End end = converge(true);
      if (end != End.FAILED) {
        return finish(end);
      }
      stepping.startAgain();
      stepping.moveTo(flow, density);
    }
    return finish(continueFrom(flow));
  }

  private Solved finish(End end) {
    return withSteps(
        settled != null
            ? settled
            : stepping.judge(end == End.ROUND_OFF ? Outcome.ROUND_OFF : Outcome.NO_STEADY_STATE));
  }

  /**
   * Moves to a guess, but to rest on the parts whose load it dwarfs: errors are relative, so steps
   * towards rest would never arrive. Returns what is left of the guess, if anything is.
   */
  private @Nullable State withoutDwarfing(State guess) {
    moveTo(guess);
    IntPredicate dwarfed = stepping.partsAbove(FAR);
    if (IntStream.range(0, problem.spaces().parts().count()).allMatch(dwarfed)) {
      return null;
    }
    if (IntStream.range(0, problem.spaces().parts().count()).noneMatch(dwarfed)) {
      return guess;
    }
    State rest = guess.toFull();
    rest.clear(dwarfed);
    moveTo(rest);
    return rest;
  }

  private void moveTo(State state) {
    State flow = state.toFull();
    problem.load().boundary().impose(flow.unknowns().facets());
    stepping.moveTo(flow, density);
  }

  /** A fluid at rest has no inertia and no shear, and numbers that broke down lead nowhere. */
  private static boolean isFinal(Solved creeping) {
    Accuracy accuracy = creeping.accuracy();
    return creeping.convergence().outcome() == Outcome.BREAKDOWN
        || (creeping.convergence().converged()
            && IntStream.range(0, accuracy.parts())
                .allMatch(part -> accuracy.balance().speed(part) == 0 || accuracy.isAtRest(part)));
  }

  /** The Stokes flow's viscosity was a law's at its first rate, but nothing shears this fluid. */
  private Solved atRest(Solved creeping) {
    ShearLaw law = problem.physics().nonlinearity().law();
    if (law == null || !creeping.convergence().converged()) {
      return creeping;
    }
    double[] viscosity = new double[problem.mesh().cellCount()];
    for (int cell = 0; cell < viscosity.length; cell++) {
      try {
        viscosity[cell] = law.viscosity(cell, 0);
      } catch (InputException noValueAtRest) {
        // Rest is the answer at any viscosity, so a plain power law is no fault here.
        viscosity[cell] = creeping.physics().viscosity()[cell];
      }
    }
    return new Solved(
        creeping.physics().with(CellSamples.of(viscosity), null),
        creeping.state(),
        creeping.forces(),
        creeping.mismatch(),
        creeping.accuracy(),
        creeping.convergence(),
        creeping.streamFunction());
  }

  private End continueFrom(State creeping) {
    State anchor = creeping;
    double aim = density;
    while (true) {
      End end = converge(reached > 0);
      double stride = aim - reached;
      if (end != End.FAILED && aim == density) {
        return end;
      }
      if (end != End.FAILED) {
        anchor = stepping.current().flow();
        reached = aim;
        reynolds =
            ReynoldsNumber.of(
                problem.spaces(), anchor.unknowns(), stepping.current().viscosity(), aim);
      }
      aim = Math.min(density, reached + (end == End.FAILED ? stride / 4 : 2 * stride));
      if (stepping.isExhausted()
          || (aim < density && stride <= SHORTEST_STRIDE * reached)
          || density == 0) {
        stepping.moveTo(stepping.current().flow(), density);
        return End.FAILED;
      }
      stepping.moveTo(anchor, aim);
    }
  }

  /** Takes steps at the present density. */
  private End converge(boolean near) {
    boolean last = stepping.current().density() == density;
    double first = stepping.residual();
    double mark = first;
    int idle = 0;
    int picardLeft = near ? 0 : MOST_PICARD;
    double switchAt = NEAR * first;
    while (!(last
        ? isSettled()
        : stepping.residual() <= Math.max(PASSED * first, options.tolerance()))) {
      if (stepping.isExhausted()
          || !Double.isFinite(stepping.residual())
          || (density > 0 && idle >= PATIENCE)) {
        return End.FAILED;
      }
      boolean newton = picardLeft == 0 || stepping.residual() <= switchAt;
      double before = stepping.residual();
      boolean moved = stepping.step(newton);
      if (last
          && before < TINY
          && stepping.residual() > before / 2
          && stepping.judge(Outcome.ROUND_OFF).accuracy().isUsable()) {
        return End.ROUND_OFF;
      }
      if (!moved && (!newton || (near && density > 0))) {
        return End.FAILED;
      }
      picardLeft = !moved ? MOST_PICARD : newton ? 0 : picardLeft - 1;
      switchAt = moved ? switchAt : stepping.residual() / 10;
      idle = stepping.residual() < mark / 2 ? 0 : idle + 1;
      mark = idle == 0 ? stepping.residual() : mark;
    }
    return End.SOLVED;
  }

  private boolean isSettled() {
    if (stepping.residual() <= options.tolerance()) {
      Solved solved = stepping.judge(Outcome.NO_STEADY_STATE);
      settled = solved.accuracy().worstUnsettled() == 0 ? solved : null;
    }
    return settled != null;
  }

  private Solved withSteps(Solved solved) {
    Convergence convergence = solved.convergence();
    Steps steps =
        new Steps(stepping.steps(), convergence.converged() ? density : reached, density, reynolds);
    return new Solved(
        solved.physics(),
        solved.state(),
        solved.forces(),
        solved.mismatch(),
        solved.accuracy(),
        convergence.after(steps),
        solved.streamFunction());
  }
}
