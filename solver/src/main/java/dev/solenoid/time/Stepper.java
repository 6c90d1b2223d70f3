package dev.solenoid.time;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.Course;
import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.ImplicitStep;
import dev.solenoid.flow.LinearSolver;
import dev.solenoid.flow.SharedHeap;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Problem;
import dev.solenoid.model.Schedule;
import dev.solenoid.notes.Phrases;
import dev.solenoid.problem.Spaces;
import dev.solenoid.time.Breaks.Break;
import dev.solenoid.time.LevelSolver.Found;
import dev.solenoid.transport.ScalarFaults;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Takes a flow through time, by backward differences of order 3 with steps of any length (Gear,
 * 1971). Convection is implicit, along the wind that the last three levels extrapolate to.
 *
 * <p>At the start and after each of the {@link Breaks} there is no past, so the order rises from 1.
 * The first step's error shows only in the second, and those two stand or fall together. All
 * methods that compute are collective.
 */
public final class Stepper {
  static final int ORDER = 3;

  /** Fixed steps whose error exceeds this get a note. */
  private static final double NOTED_ERROR = 1e-2;

  /** So do more breaks than these, with fewer steps for each. */
  private static final int NOTED_BREAKS = 200;

  private static final int STEPS_PER_BREAK = 6;

  private final Schedule schedule;
  private final Spaces spaces;
  private final double density;

  private final Signals signals;
  private final Breaks breaks;
  private final Windkessels windkessels;
  private final LevelSolver solver;
  private final StepLengths lengths;
  private final LocalError errors;
  private final ScalarSteps scalars;
  private final String ofReactions;
  private final Runaway runaway;

  /** The newest first; none before the start. */
  private List<Level> levels = List.of();

  /** That of the last step. */
  private int order;

  private ImplicitStep.Effort effort = ImplicitStep.Effort.past(0, 0, LinearSolver.ITERATIVE);
  private long steps;
  private long rejected;
  private long iterations;
  private long restarts;
  private double worstError;
  private String failure = "";

  /**
   * The flow at one time.
   *
   * @param isStep false for a flow without inertia at the start or at a break, which ends no step
   * @param isFirst whether the earlier ones lie before a break, or there are none
   */
  public record Moment(double time, Solution flow, boolean isStep, boolean isFirst) {}

  /** Takes a problem in time, and the solver of its spaces. */
  public Stepper(Problem problem, FlowSolver flowSolver, SharedHeap heap) {
    scalars = new ScalarSteps(problem, heap);
    ofReactions = ScalarFaults.adviceOnReactions(problem.scalars());
    schedule = problem.statement().schedule();
    spaces = problem.physics().spaces();
    density = problem.statement().hasMass() ? problem.statement().fluid().density() : 0;
    signals = new Signals(problem);
    breaks = new Breaks(signals, schedule.end());
    windkessels = new Windkessels(problem);
    solver = new LevelSolver(problem, flowSolver, windkessels, scalars);
    lengths =
        new StepLengths(schedule, breaks, density > 0 || windkessels.store() || scalars.exist());
    errors = new LocalError(problem, signals, windkessels);
    runaway = new Runaway(problem.atTime(0));
  }

  /** The time reached. Not collective. */
  public double time() {
    return levels.isEmpty() ? 0 : levels.get(0).time();
  }

  /** Whether it is at its end, or has failed. Not collective. */
  public boolean isOver() {
    return time() >= schedule.end() || !failure.isEmpty();
  }

  /** Not collective. */
  public Course course() {
    return new Course(time(), steps, rejected, iterations, failure);
  }

  /** What the user should know of the steps, in sentences. Not collective. */
  public List<String> notes() {
    double error = worstError * schedule.localError();
    List<String> notes = new ArrayList<>();
    if (restarts > NOTED_BREAKS && STEPS_PER_BREAK * restarts > steps) {
      notes.add(
          "Most steps have gone into the %s of the data. If those are noise in a table, smooth it, or give a time.step that spans several rows."
              .formatted(Wording.count(restarts - 1, "kink")));
    }
    if (schedule.hasFixedSteps() && (density > 0 || scalars.exist()) && error > NOTED_ERROR) {
      notes.add(
          "time.step is long for this flow: the worst step has an error of about %s%% in the velocity%s. Lower it, or leave it out to have the steps chosen."
              .formatted(Phrases.rounded(100 * error, 2), scalars.exist() ? " or a scalar" : ""));
    }
    return notes;
  }

  /**
   * Goes on by a step or two, and returns their flows; none if it has failed.
   *
   * @param monitor for a steady flow at the start
   */
  public List<Moment> advance(Monitor monitor) {
    List<Moment> moments = new ArrayList<>();
    try {
      Break reached = levels.isEmpty() ? breaks.atStart() : lengths.breakAt(time());
      List<Level> past = reached == null ? levels : restart(reached, monitor, moments);
      while (failure.isEmpty() && !attempt(past, moments)) {
        rejected++;
      }
    } catch (InputException fault) {
      throw new InputException(
          "after t = " + Wording.number(time()) + ": " + fault.getMessage(), fault);
    }
    return failure.isEmpty() ? moments : List.of();
  }

  /** The one level from which the flow goes on after a break. */
  private List<Level> restart(Break reached, Monitor monitor, List<Moment> moments) {
    double dataTime = reached.time() + reached.gap();
    lengths.restart(reached);
    restarts++;
    if (!levels.isEmpty() && !reached.isJump() && density > 0) {
      return List.of(levels.get(0));
    }
    Found found =
        levels.isEmpty()
            ? solver.first(dataTime, monitor)
            : solver.afterJump(levels.get(0), dataTime);
    iterations += found.iterations();
    if (!found.failure().isEmpty()) {
      boolean isSteady =
          levels.isEmpty() && schedule.start() == Schedule.Start.STEADY && density > 0;
      failure =
          isSteady
              ? "time.initial = \"steady\" finds no steady flow to start from; \"rest\" needs none. "
                  + found.failure()
              : stopped(found.failure());
      return levels;
    }
    errors.accept(found.level(), found.values());
    scalars.accept(found.level());
    if (levels.isEmpty()) {
      runaway.start(found.level().flow());
    }
    if (density == 0) {
      moments.add(new Moment(reached.time(), found.flow().get(), false, true));
    } else {
      // That pressure was the impulse of an instant.
      Arrays.fill(found.level().flow().unknowns().pressures(), 0);
    }
    return List.of(found.level());
  }

  private String stopped(String cause) {
    return "stopped at t = " + Wording.number(time()) + ": " + cause;
  }

  /** Returns whether the steps stand. */
  private boolean attempt(List<Level> earlier, List<Moment> moments) {
    double now = time();
    int count = earlier.size() == 1 && !schedule.hasFixedSteps() ? 2 : 1;
    double target = lengths.target(now, count);
    double step = (target - now) / count;
    int taken = Math.max(1, Math.min(ORDER, earlier.size() - 1));
    List<Level> past = earlier;
    List<Moment> found = new ArrayList<>();
    for (int i = 1; ; i++) {
      double time = i == count ? target : now + step;
      Level predicted = Level.at(past, time);
      Found next =
          solver.step(past, taken, predicted, lengths.dataTime(time), time == schedule.end());
      iterations += next.iterations();
      double error =
          !next.failure().isEmpty()
              ? Double.NaN
              : past.size() == 1 ? 0 : errorOf(next, predicted, past, taken);
      if (taken == ORDER && !Double.isNaN(error) && effort.linear() == LinearSolver.ITERATIVE) {
        // Where convection prevails, the extrapolated wind alternates too, and no solve mends that.
        solver.follow(
            errors.alternates(next.level().flow(), predicted.flow()) && next.strain() == 0);
      }
      if (Double.isNaN(error) || (error > 1 && !schedule.hasFixedSteps())) {
        reject(step, taken, error, next);
        return false;
      }
      found.add(new Moment(time, next.flow().get(), true, past.size() == 1 && density > 0));
      past = after(next.level(), past);
      if (i == count) {
        runaway.check(next.load(), next.level().flow()).ifPresent(this::blowUp);
        if (failure.isEmpty()) {

          accept(past, taken, found, next, error);
          lengths.accept(time, step, taken, error, next.strain());
          moments.addAll(found);
        }
        return true;
      }
    }
  }

  private double errorOf(Found next, Level predicted, List<Level> past, int taken) {
    double time = predicted.time();
    double weight = LevelSolver.slopes(past, taken, time)[0];
    double share = 1 / (weight * (time - past.get(past.size() - 1).time()));
    double ofFlow =
        schedule.hasSteadyFlow()
            ? 0
            : errors.of(
                next.level(), predicted, next.values(), share, density * weight, next.error());
    return Math.max(ofFlow, share * scalars.distance(next.level(), predicted));
  }

  private List<Level> after(Level newest, List<Level> past) {
    if (past.size() == 1 && density > 0) {
      // The pressure jumps at a break, and this is the one just after it.
      Level old = Level.at(past, past.get(0).time());
      double[] pressures = newest.flow().unknowns().pressures();
      System.arraycopy(pressures, 0, old.flow().unknowns().pressures(), 0, pressures.length);
      return List.of(newest, old);
    }
    return Stream.concat(Stream.of(newest), past.stream()).limit(ORDER + 1).toList();
  }

  private void accept(List<Level> now, int taken, List<Moment> found, Found last, double error) {
    levels = now;
    order = taken;
    steps += found.size();
    worstError = Math.max(worstError, error);
    errors.accept(last.level(), last.values());
    scalars.accept(last.level());
    Convergence solved = found.get(found.size() - 1).flow().convergence();
    effort = ImplicitStep.Effort.past(solved.residual(), solved.errorEstimate(), solved.linear());
  }

  private void reject(double step, int taken, double error, Found next) {
    if (density == 0 && !scalars.exist() && !next.failure().isEmpty()) {
      failure = stopped(next.failure());
    } else if (!lengths.reject(step, taken, error)) {
      String cause =
          next.failure().isEmpty()
              ? "no step is short enough for time.tolerance. The data or the flow may grow without bound there."
                  + ofReactions
              : "however short the step, "
                  + next.failure()
                  + " Start again with a higher solver.max_iterations, or with solver.linear = \"direct\"."
                  + ofReactions;
      failure = stopped(cause);
      if (!levels.isEmpty()) {
        runaway.suspect(levels.get(0).flow()).ifPresent(this::blowUp);
      }
    }
  }

  private void blowUp(String advice) {
    failure = stopped("the flow blows up. " + advice);
  }

  /** The flow at a time within the steps of the last {@link #advance}. */
  public Solution flowAt(double time) {
    return solver.between(levels, order, time, lengths.dataTime(time), effort);
  }

  /** Gives the outlets back to steady flows. Not collective. */
  public void close() {
    spaces.outlets().settle();
  }

  /** Stores all that the later steps depend on, or takes it up. */
  public void keep(Ledger ledger) {
    double[] stored =
        ledger.numbers(
            levels.size(),
            order,
            (double) steps,
            (double) rejected,
            (double) iterations,
            worstError,
            effort.history().get(0),
            effort.error(),
            effort.linear() == LinearSolver.DIRECT ? 1 : 0,
            schedule.end(),
            (double) restarts);
    restarts = (long) stored[10];
    order = (int) stored[1];
    steps = (long) stored[2];
    rejected = (long) stored[3];
    iterations = (long) stored[4];
    worstError = stored[5];
    effort =
        ImplicitStep.Effort.past(
            stored[6], stored[7], stored[8] == 1 ? LinearSolver.DIRECT : LinearSolver.ITERATIVE);
    List<Level> kept = new ArrayList<>();
    for (int i = 0; i < stored[0]; i++) {
      kept.add(
          (ledger.isReading() ? solver.rest(new double[0]) : levels.get(i))
              .keep(ledger, solver.inflows()));
    }
    levels = kept;
    if (ledger.isReading()) {
      solver.resume(effort.linear());
    }
    signals.keep(ledger);
    lengths.keep(ledger);
    errors.keep(ledger);
    runaway.keep(ledger);
    scalars.keep(ledger);
    if (time() == stored[9] && time() < schedule.end()) {
      lengths.extendFrom(time());
    }
  }
}
