package dev.solenoid.time;

import dev.solenoid.assembly.State;
import dev.solenoid.element.Stepping;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.ImplicitStep;
import dev.solenoid.flow.LinearSolver;
import dev.solenoid.flow.ScalarEffort;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Recovery;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Problem;
import dev.solenoid.model.Schedule;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Inflows;
import dev.solenoid.problem.Load;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.Spaces;
import dev.solenoid.transport.ScalarData;
import dev.solenoid.transport.ScalarFaults;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds single {@link Level}s: the first, the one after a step, and the one after a jump of the
 * data. With a density each is an {@link ImplicitStep}, and without one a steady solve. All methods
 * are collective.
 */
final class LevelSolver {
  /** The solver's error in a step, over the tolerance of the steps. */
  private static final double ACCURACY = 0.3;

  /**
   * How the solves follow their noise: the factors when it shows and when it does not, and the
   * least.
   */
  private static final double TIGHTEN = 0.4;

  private static final double RELAX = 1.1;
  private static final double MOST_CARE = 1e-3;

  /**
   * With factors a digit is cheap, and this one keeps the solver's error out of the rate of fixed
   * steps.
   */
  private static final double FIXED_CARE = 0.2;

  /** The weight of the new level in a whole step of order 3, times its length, rounded up. */
  private static final double FULL_WEIGHT = 2;

  private final Problem problem;
  private final FlowSolver solver;
  private final Spaces spaces;
  private final Schedule schedule;
  private final double density;
  private final double tolerance;
  private final Inflows inflows;
  private final Windkessels windkessels;
  private final @Nullable ImplicitStep implicit;
  private final ScalarSteps scalars;

  /** The flow that stays, once it is solved for. */
  private @Nullable Solution staying;

  private double care = 1;

  private boolean isDirect = true;

  /**
   * A level as it was found.
   *
   * @param values those of the {@link Windkessels}
   * @param strain that of its {@link ImplicitStep.Effort}
   * @param error the solver's, if it was not solved for the steps' tolerance
   * @param failure why the solve has not converged; empty if it has
   * @param flow gives its forces and fields, before any other level is solved for
   */
  record Found(
      Level level,
      Load load,
      double[] values,
      int iterations,
      double strain,
      double error,
      String failure,
      Supplier<Solution> flow) {
    Found after(Found earlier) {
      return new Found(
          level, load, values, earlier.iterations + iterations, strain, error, failure, flow);
    }
  }

  LevelSolver(Problem problem, FlowSolver solver, Windkessels windkessels, ScalarSteps scalars) {
    this.scalars = scalars;
    this.problem = problem;
    this.solver = solver;
    this.windkessels = windkessels;
    spaces = problem.physics().spaces();
    schedule = problem.statement().schedule();
    density = problem.statement().hasMass() ? problem.statement().fluid().density() : 0;
    tolerance = problem.statement().options().tolerance();
    Problem first = problem.atTime(0);
    inflows = new Inflows(spaces, first.numbers());
    implicit =
        density == 0
            ? null
            : new ImplicitStep(
                solver,
                discretise(first, steadyProfiles(first)),
                problem.physics(),
                density,
                Stepping.IN_TIME);
  }

  Inflows inflows() {
    return inflows;
  }

  /**
   * Multigrid leaves a little divergence, which the next steps' pressures answer over their length.
   * Extrapolation can make that grow, however short the steps, so the solves go deeper while it
   * shows. Not collective.
   */
  void follow(boolean isNoisy) {
    care = isNoisy ? Math.max(MOST_CARE, TIGHTEN * care) : Math.min(1, RELAX * care);
  }

  /** Takes up a stored run, which has not kept how deep its solves had to go. Not collective. */
  void resume(LinearSolver linear) {
    isDirect = linear == LinearSolver.DIRECT;
    care = MOST_CARE;
  }

  /** The fluid at rest. */
  Level rest(double[] stores) {
    return new Level(
        0,
        State.full(spaces),
        stores,
        new double[inflows.facets().length * inflows.perFacet()],
        problem.carried().copy());
  }

  private double[] steadyProfiles(Problem present) {
    return inflows.steady(present.boundaries().conditions());
  }

  private Discretisation discretise(Problem present, double[] profiles) {
    return present.discretise(inflows.blocks(profiles));
  }

  /** The level at time 0, with the data of a time just after. */
  Found first(double dataTime, Monitor monitor) {
    if (schedule.start() == Schedule.Start.REST) {
      return afterJump(rest(windkessels.values(problem.atTime(dataTime))), dataTime);
    }
    double weight = 1 / schedule.instant();
    Found flow =
        schedule.hasSteadyFlow()
            ? stay(rest(windkessels.values(problem)), monitor)
            : firstFlow(dataTime, monitor);
    return carry(
        flow, weight, Level.sum(List.of(flow.level()), new double[] {-weight}, 0), dataTime, true);
  }

  private Found stay(Level guess, Monitor monitor) {
    if (staying == null) {
      spaces.outlets().settle();
      Discretisation data = problem.discretise();
      staying = Recovery.recover(data, solver.solve(data, null, monitor));
      solver.release();
      if (staying.convergence().converged()) {
        ScalarFaults.refuseBareInflow(
            spaces,
            problem.boundaries().conditions(),
            scalars.dataAt(0),
            staying.state().unknowns().facets());
        // Each step's copy then has them.
        staying.meshError();
        staying.streamRange();
      }
    }
    Solution flow = staying;
    Convergence convergence = flow.convergence();
    return new Found(
        new Level(
            guess.time(), flow.state().toFull(), guess.stores(), guess.profiles(), guess.scalars()),
        flow.discretisation().load(),
        guess.stores(),
        guess.time() == 0 ? convergence.iterations() : 0,
        0,
        0,
        convergence.converged() ? "" : convergence.shortfall(tolerance),
        () -> flow);
  }

  /** Adds the scalars to a flow that has been found. */
  private Found carry(Found found, double weight, Level past, double dataTime, boolean isExact) {
    if (!scalars.exist() || !found.failure().isEmpty()) {
      return found;
    }
    ScalarEffort effort = scalars.solve(found.level(), weight, past.scalars(), dataTime, isExact);
    List<ScalarData> data = scalars.data();
    return new Found(
        found.level(),
        found.load(),
        found.values(),
        found.iterations(),
        found.strain(),
        found.error(),
        effort.failure(),
        () -> with(found.flow().get(), data, found.level(), effort));
  }

  private Solution with(Solution flow, List<ScalarData> data, Level level, ScalarEffort effort) {
    return flow.with(scalars.of(data, flow, level), effort);
  }

  private Found firstFlow(double dataTime, Monitor monitor) {
    Problem present = problem.atTime(dataTime);
    double[] values = windkessels.values(present);

    spaces.outlets().settle();
    double[] profiles = steadyProfiles(present);
    if (schedule.start() == Schedule.Start.STEADY || implicit == null) {
      Found steady =
          creep(
              rest(values),
              discretise(present, profiles),
              profiles,
              null,
              values,
              flow -> windkessels.balanced(values, flow),
              monitor);
      // The facets' tangential unknowns have no mass, and follow the other upwinding at once.
      return implicit == null || !steady.failure().isEmpty()
          ? steady
          : afterJump(steady.level(), dataTime).after(steady);
    }
    // A force that acts for an instant leaves the part of its impulse that is free of divergence.
    double weight = 1 / schedule.instant();
    List<ScalarField> impulse =
        schedule.velocity().in(spaces.mesh().dimension(), new FaultList()).stream()
            .<ScalarField>map(field -> (x, y, z) -> density * weight * field.at(x, y, z))
            .toList();
    State rest = State.full(spaces);
    ImplicitStep.Task task =
        new ImplicitStep.Task(
            discretise(present.withForce(impulse), profiles), rest, weight, rest, tolerance, 1);
    return accelerate(
        task, rest(values), profiles, values, flow -> windkessels.balanced(values, flow));
  }

  /** The level an instant after another, when the data are those of a time just after. */
  Found afterJump(Level before, double dataTime) {
    double weight = 1 / schedule.instant();
    Level past = Level.sum(List.of(before), new double[] {-weight}, before.time());
    return solve(Level.at(List.of(before), before.time()), before, weight, past, dataTime, true);
  }

  /**
   * The level after a step.
   *
   * @param levels the earlier ones, the newest first
   * @param isLast whether it is to be as exact as a steady flow
   */
  Found step(List<Level> levels, int order, Level predicted, double dataTime, boolean isLast) {
    double time = predicted.time();
    double[] slopes = slopes(levels, order, time);
    Level past =
        Level.sum(levels.subList(0, order), Arrays.copyOfRange(slopes, 1, slopes.length), time);
    Level guess = Level.at(List.of(predicted), time);
    return solve(guess, wind(levels, time), slopes[0], past, dataTime, isLast);
  }

  /** The weights of the backward difference, that of the new level first. */
  static double[] slopes(List<Level> levels, int order, double time) {
    return Stencil.slopes(
        DoubleStream.concat(DoubleStream.of(time), Arrays.stream(Level.times(levels), 0, order))
            .toArray(),
        time);
  }

  private static Level wind(List<Level> levels, double time) {
    return Level.at(levels.subList(0, Math.min(levels.size(), Stepper.ORDER)), time);
  }

  private Found solve(
      Level guess, Level wind, double weight, Level past, double dataTime, boolean isExact) {
    Found flow =
        schedule.hasSteadyFlow()
            ? stay(guess, Monitor.NONE)
            : solveFlow(guess, wind, weight, past, dataTime, isExact);
    return carry(flow, weight, past, dataTime, isExact);
  }

  /** The force and the viscosity have the scalars that the wind's levels extrapolate to. */
  private Found solveFlow(
      Level guess, Level wind, double weight, Level past, double dataTime, boolean isExact) {
    Problem present = problem.atTime(dataTime).carrying(wind.scalars());
    double[] values = windkessels.values(present);
    windkessels.step(values, weight, past.stores());
    Function<State, double[]> stores =
        flow -> windkessels.after(values, weight, past.stores(), flow);
    if (implicit == null) {
      double[] profiles = steadyProfiles(present);
      return creep(
          guess,
          discretise(present, profiles),
          profiles,
          guess.time() == 0 ? null : guess.flow(),
          values,
          stores,
          Monitor.NONE);
    }
    double[] profiles =
        inflows.after(
            present.boundaries().conditions(), density, weight, past.profiles(), guess.profiles());
    double accuracy = Math.min(isExact ? tolerance : 1, ACCURACY * schedule.localError());
    return accelerate(
        new ImplicitStep.Task(
            discretise(present, profiles),
            wind.flow(),
            weight,
            past.flow(),
            accuracy,
            careFor(weight)),
        guess,
        profiles,
        values,
        stores);
  }

  /**
   * The divergence that multigrid leaves becomes a pressure over the step's length, so the short
   * steps after a break go deeper.
   */
  private double careFor(double weight) {
    if (isDirect) {
      return schedule.hasFixedSteps() ? FIXED_CARE : 1;
    }
    return schedule.hasFixedSteps()
        ? Math.min(care, Math.max(MOST_CARE, Math.pow(FULL_WEIGHT / (weight * schedule.step()), 2)))
        : care;
  }

  private Found accelerate(
      ImplicitStep.Task task,
      Level guess,
      double[] profiles,
      double[] values,
      Function<State, double[]> stores) {
    ImplicitStep equations = Objects.requireNonNull(implicit);
    State flow = guess.flow();
    ImplicitStep.Effort effort = equations.solve(task, flow);
    isDirect = effort.linear() == LinearSolver.DIRECT;
    return new Found(
        new Level(guess.time(), flow, stores.apply(flow), profiles, guess.scalars()),
        task.problem().load(),
        values,
        effort.iterations(),
        effort.strain(),
        0,
        effort.converged()
            ? ""
            : "its equations are not solved after "
                + Wording.count(effort.iterations(), "iteration")
                + ".",
        () ->
            Recovery.recover(
                task.problem(),
                equations.conclude(
                    task.problem(),
                    flow,
                    task.wind(),
                    task.past().plus(task.weight(), flow),
                    effort)));
  }

  private Found creep(
      Level at,
      Discretisation data,
      double[] profiles,
      @Nullable State guess,
      double[] values,
      Function<State, double[]> stores,
      Monitor monitor) {
    Solution flow = Recovery.recover(data, solver.solve(data, guess, monitor));
    Convergence convergence = flow.convergence();
    return new Found(
        new Level(
            at.time(), flow.state().toFull(), stores.apply(flow.state()), profiles, at.scalars()),
        data.load(),
        values,
        convergence.iterations(),
        0,
        convergence.errorEstimate(),
        convergence.converged() ? "" : convergence.shortfall(tolerance),
        () -> flow);
  }

  /**
   * The flow at a time within the last step. At its end, that is the very flow of that step.
   *
   * @param levels the newest first
   * @param last how that step was solved
   */
  Solution between(
      List<Level> levels, int order, double time, double dataTime, ImplicitStep.Effort last) {
    Level level = Level.at(levels, time);
    Solution flow =
        schedule.hasSteadyFlow()
            ? stay(level, Monitor.NONE).flow().get()
            : flowBetween(levels, order, level, dataTime, last);
    return scalars.exist() ? with(flow, scalars.dataAt(dataTime), level, scalars.effort()) : flow;
  }

  private Solution flowBetween(
      List<Level> levels, int order, Level level, double dataTime, ImplicitStep.Effort last) {
    double time = level.time();
    boolean isNewest = time == levels.get(0).time();
    Level wind = isNewest ? wind(levels.subList(1, levels.size()), time) : level;
    Problem present = problem.atTime(dataTime).carrying(wind.scalars());
    if (implicit == null) {
      windkessels.hold(windkessels.values(present), level);
      Discretisation data = discretise(present, steadyProfiles(present));
      return Recovery.recover(data, solver.solve(data, level.flow(), Monitor.NONE));
    }
    Discretisation data = discretise(present, level.profiles());

    Level rate = Level.rateAt(isNewest ? levels.subList(0, order + 1) : levels, time);
    return Recovery.recover(
        data, implicit.conclude(data, level.flow(), wind.flow(), rate.flow(), last));
  }
}
