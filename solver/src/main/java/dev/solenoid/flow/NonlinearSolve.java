package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.element.CellSamples;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Convergence.Outcome;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.ShearLaw;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a steady flow with inertia or a {@link ShearLaw}. It takes {@link DampedSteps} from the
 * Stokes flow. Where the convection defeats them, it goes on from the best flow so far at a lower
 * density, and raises that in strides that grow while they succeed.
 */
final class NonlinearSolve {
  /**
   * A flow with no steady state in reach is first sought at this Reynolds number, or at a lower
   * one.
   */
  private static final double SAFE_REYNOLDS = 500;

  /** A stride that fails is divided by this. */
  private static final double RETREAT = 4;

  /** A lower density is solved for until its residual has fallen to this share. */
  private static final double PASSED = 1e-3;

  private static final double SHORTEST_STRIDE = 1e-2;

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
  private Steps.Obstacle obstacle = Steps.Obstacle.STEPS;

  private @Nullable Headway headway;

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
      End end = converge();
      if (end != End.FAILED) {
        return finish(end);
      }
      start = null;
      stepping.startAgain();
    }
    double ofGuess = start == null ? Double.NaN : stepping.residual();
    int earlier = stepping.iterations();
    Solved creeping = stepping.creep();
    // A fluid at rest has no inertia and no shear, and numbers that broke down lead nowhere.
    if (creeping.isAtRest() || creeping.convergence().outcome() == Outcome.BREAKDOWN) {
      stepping.record("Stokes");
      return withSteps(atRest(creeping));
    }
    creeping = stepping.startFrom(creeping);
    stepping.record("Stokes, " + Wording.count(stepping.iterations() - earlier, "iteration"));
    if (start != null && ofGuess < stepping.residual()) {
      moveTo(start);
      End end = converge();
      if (end != End.FAILED) {
        return finish(end);
      }
      stepping.startAgain();
      stepping.moveTo(creeping, density);
    }
    return finish(continueInDensity(creeping));
  }

  private Solved finish(End end) {
    if (end == End.FAILED) {
      stepping.requireLaw();
    }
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

  private End continueInDensity(Solved creeping) {
    obstacle = Steps.Obstacle.STEPS;
    End end = converge();
    obstacle = creeping.accuracy().isNearRoundOff() ? Steps.Obstacle.ROUND_OFF : obstacle;
    if (end != End.FAILED
        || density == 0
        || obstacle == Steps.Obstacle.VISCOSITY
        || obstacle == Steps.Obstacle.ROUND_OFF
        || stepping.isExhausted()) {
      return end;
    }
    State anchor = Objects.requireNonNull(headway).best();
    if (problem.physics().nonlinearity().law() != null) {
      // A viscosity that has no flow of its own lets the speed run away, and inertia takes the
      // blame.
      Steps.Obstacle suspected = obstacle;
      obstacle = Steps.Obstacle.STEPS;
      stepping.moveTo(creeping, 0);
      if (converge() == End.FAILED) {
        return giveUp();
      }
      obstacle = suspected;
      anchor = stepping.current().flow();
    }
    stepping.moveTo(anchor, density);
    return climb(
        anchor, creeping, density * Math.min(1 / RETREAT, SAFE_REYNOLDS / stepping.reynolds()));
  }

  /** Raises the density from a first one to the problem's own. */
  private End climb(State start, Solved creeping, double first) {
    State anchor = start;
    double aim = first;
    while (true) {
      if (reached == 0) {
        // A flow that has run away is worse than none.
        stepping.moveTo(anchor, aim);
        double ofAnchor = stepping.residual();
        stepping.moveTo(creeping, aim);
        if (ofAnchor < stepping.residual()) {
          stepping.moveTo(anchor, aim);
        }
      } else {
        stepping.moveTo(anchor, aim);
      }
      End end = converge();
      double stride = aim - reached;
      if (end != End.FAILED && aim == density) {
        return end;
      }
      if (end != End.FAILED) {
        anchor = stepping.current().flow();
        reached = aim;
        reynolds = stepping.reynolds();
      }
      aim = Math.min(density, reached + (end == End.FAILED ? stride / RETREAT : 2 * stride));
      if (stepping.isExhausted()
          || (aim < density && stride <= SHORTEST_STRIDE * reached)
          || !(aim > 0)) {
        return giveUp();
      }
    }
  }

  private End giveUp() {
    stepping.moveTo(stepping.current().flow(), density);
    return End.FAILED;
  }

  /** Takes steps at the present density. */
  private End converge() {
    boolean last = stepping.current().density() == density;
    double enough = Math.max(PASSED * stepping.residual(), options.tolerance());
    headway =
        new Headway(
            problem.physics().nonlinearity().law() != null,
            stepping.current().flow(),
            stepping.residual());
    while (!(last ? isSettled() : stepping.residual() <= enough)) {
      if (last
          && headway.mayBeAtRoundOff()
          && stepping.judge(Outcome.ROUND_OFF).accuracy().isUsable()) {
        return End.ROUND_OFF;
      }
      if (headway.isHopeless() || stepping.isExhausted()) {
        // What has driven the solve to a lower density is still the obstacle.
        obstacle = headway.obstacle() == Steps.Obstacle.STEPS ? obstacle : headway.obstacle();
        return End.FAILED;
      }
      DampedSteps.Step step = stepping.step();
      headway.add(step, stepping.current().flow(), stepping.residual());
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
        new Steps(
            stepping.steps(),
            convergence.converged() ? density : reached,
            density,
            reynolds,
            obstacle);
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
