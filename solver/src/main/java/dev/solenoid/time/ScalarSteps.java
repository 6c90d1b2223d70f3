package dev.solenoid.time;

import dev.solenoid.element.CellField;
import dev.solenoid.fault.InputException;
import dev.solenoid.field.Fields;
import dev.solenoid.flow.Balance;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.ScalarEffort;
import dev.solenoid.flow.SharedHeap;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Scalars;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Problem;
import dev.solenoid.model.Schedule;
import dev.solenoid.transport.ScalarData;
import dev.solenoid.transport.ScalarSolver;
import dev.solenoid.transport.ScalarState;
import dev.solenoid.transport.ScalarTask;
import java.util.List;

/**
 * The scalars' part of the steps in time. They are solved for in the step's own flow, with their
 * sources implicit. Their error is measured against their root mean square distance from their
 * first mean, so that an offset does not count. All methods that compute are collective.
 */
final class ScalarSteps {
  /** Later steps start from an extrapolation that multiplies this one's error by up to 15. */
  private static final double REDUCTION = 1e-4;

  /** The share of a step's allowed error that its solves may leave. */
  private static final double SOLVERS_SHARE = 1e-3;

  /** Jumps below this share of it are not the mesh's. */
  private static final double NOTICEABLE = 0.03;

  private static final int MOST_NEWTON_STEPS = 8;

  /** A change below this share of a scalar's level is round-off. */
  private static final double NOISE = 1e-12;

  private final Problem problem;
  private final Schedule schedule;
  private final ScalarSolver solver;
  private final double[] levels;

  /** By scalar: its greatest size so far, and the last time at which it had none. */
  private double[] greatest;

  private double[] restUntil;
  private double iterations;
  private List<ScalarData> data = List.of();

  ScalarSteps(Problem problem, SharedHeap heap) {
    this.problem = problem;
    schedule = problem.statement().schedule();
    solver =
        new ScalarSolver(
            problem.physics().spaces(), problem.scalars(), problem.statement().options(), heap);
    levels = problem.scalars().isEmpty() ? new double[0] : problem.carried().means();
    greatest = new double[levels.length];
    restUntil = new double[levels.length];
  }

  /** Not collective. */
  boolean exist() {
    return levels.length > 0;
  }

  List<ScalarData> dataAt(double time) {
    return ScalarData.of(problem.physics().spaces(), problem.scalars(), time);
  }

  /**
   * Turns a level's guess into its scalars, for {@code dc/dt = weight c + past}.
   *
   * @param isExact whether they are to be as exact as steady ones
   */
  ScalarEffort solve(
      Level level, double weight, ScalarState past, double dataTime, boolean isExact) {
    ScalarState state = level.scalars();
    data = dataAt(dataTime);
    CellField velocity =
        new Fields(problem.physics(), level.flow(), CellField.zeros(0, 0, 0)).straightVelocity();
    ScalarTask task =
        new ScalarTask(
            data,
            velocity,
            weight,
            ScalarState.zeros(state.spaces(), state.count()).add(-1 / weight, past).cells(),
            false);
    double tolerance = problem.statement().options().tolerance();
    // On thin cells a small residual can hide a whole step's change, so each solve lowers its own.
    ScalarSolver.Depth depth =
        new ScalarSolver.Depth(
            REDUCTION, isExact ? tolerance : 1, Convergence.ERROR_PER_TOLERANCE * tolerance);
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
      ScalarState before = solver.reacts() ? state.copy() : state;
      ScalarEffort effort;
      try {
        effort = solver.pass(task, state, depth, true, Monitor.NONE).effort();
      } catch (InputException fault) {
        if (!solver.reacts() || level.time() == 0) {
          throw fault;
        }
        // A shorter step may stay within the range of the sources.
        return new ScalarEffort(0, 0, 1, String.valueOf(fault.getMessage()));
      }
      iterations += effort.iterations();
      // What a step of Newton's method leaves is about its square.
      if (!effort.converged()
          || !solver.reacts()
          || relative(state.distances(before), level, 1, 0)
              < Math.sqrt(SOLVERS_SHARE * schedule.localError())) {
        return new ScalarEffort(
            (int) Math.min(Integer.MAX_VALUE, iterations), 0, effort.residual(), effort.failure());
      }
    }
    return new ScalarEffort(0, 0, 1, "the scalars' sources do not converge.");
  }

  /** A level's scalars in its flow. Not collective. */
  Scalars of(List<ScalarData> conditions, Solution flow, Level level) {
    return new Scalars(
        conditions,
        flow.fields().straightVelocity(),
        level.scalars(),
        levels,
        Math.max(problem.statement().options().tolerance(), NOTICEABLE * schedule.localError()));
  }

  /** Those of all steps so far. Not collective. */
  ScalarEffort effort() {
    return new ScalarEffort((int) Math.min(Integer.MAX_VALUE, iterations), 0, 0, "");
  }

  /** The conditions of the last solve. Not collective. */
  List<ScalarData> data() {
    return data;
  }

  /** The distance of a step from its extrapolation, over what the tolerance allows. */
  double distance(Level level, Level predicted) {
    return exist()
        ? relative(
            level.scalars().distances(predicted.scalars()),
            level,
            schedule.localError(),
            LocalError.HORIZON)
        : 0;
  }

  /**
   * A scalar that has just left its rest counts as large as it will be after {@code horizon} of the
   * run.
   */
  private double relative(double[] distances, Level level, double allowed, double horizon) {
    double[] spreads = level.scalars().spreads(levels);
    double[] reach = ScalarSolver.reach(data, levels);
    double worst = 0;
    for (int s = 0; s < levels.length; s++) {
      double early =
          level.time() > restUntil[s]
              ? Math.max(1, horizon * schedule.end() / (level.time() - restUntil[s]))
              : 1;
      double size =
          Math.max(
              Math.max(reach[s], spreads[s]),
              LocalError.OF_THE_GREATEST
                  * Math.max(greatest[s], early * Math.max(reach[s], spreads[s])));
      worst =
          Math.max(
              worst, Balance.ratio(distances[s], allowed * size + NOISE * Math.abs(levels[s])));
    }
    return worst;
  }

  void accept(Level level) {
    double[] spreads = exist() ? level.scalars().spreads(levels) : levels;
    double[] reach = ScalarSolver.reach(data, levels);
    for (int s = 0; s < levels.length; s++) {
      greatest[s] = Math.max(greatest[s], Math.max(spreads[s], reach[s]));
      restUntil[s] = greatest[s] <= NOISE * Math.abs(levels[s]) ? level.time() : restUntil[s];
    }
  }

  void keep(Ledger ledger) {
    if (exist()) {
      greatest = ledger.numbers(greatest);
      restUntil = ledger.numbers(restUntil);
      iterations = ledger.numbers(iterations)[0];
    }
  }
}
