package dev.solenoid.study;

import dev.solenoid.assembly.State;
import dev.solenoid.element.CellField;
import dev.solenoid.element.Stepping;
import dev.solenoid.fault.Wording;
import dev.solenoid.field.Fields;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.ImplicitStep;
import dev.solenoid.flow.Solved;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.model.Problem;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Spaces;
import dev.solenoid.transport.ScalarData;
import dev.solenoid.transport.ScalarSolver;
import dev.solenoid.transport.ScalarState;
import dev.solenoid.transport.ScalarTask;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One step of backward Euler towards the steady state of some scalars and of a flow that may follow
 * them. The flow takes the scalars and the wind of the step's start, and the scalars then take the
 * new flow. A steady state stays as it is, whatever the step. All methods that compute are
 * collective.
 */
final class PseudoStep {
  /** The share of a step's change that its solves may miss. */
  private static final double INEXACT = 1e-3;

  private static final double LOOSEST = 1e-4;
  private static final double TIGHTEST = 1e-13;

  /** What {@link ImplicitStep} lowers a residual by, without care. */
  private static final double USUAL = 0.05;

  private final Problem problem;
  private final Spaces spaces;
  private final FlowSolver flows;
  private final ScalarSolver scalars;
  private final List<ScalarData> data;
  private final Monitor monitor;
  private final boolean isCoupled;
  private final double density;
  private @Nullable ImplicitStep implicit;
  private int iterations;

  private boolean grows;
  private String failure = "";

  /** A flow and its scalars. */
  record Point(State flow, ScalarState scalars) {
    static Point sum(List<Point> points, double[] weights) {
      Point last = points.get(points.size() - 1);
      Point sum = new Point(last.flow.toFull(), last.scalars.copy());
      // Differences keep the digits that an offset would take.
      for (int j = 0; j < weights.length - 1; j++) {
        sum.flow.add(weights[j], points.get(j).flow.plus(-1, last.flow));
        sum.scalars.add(weights[j], points.get(j).scalars.copy().add(-1, last.scalars));
      }
      return sum;
    }
  }

  /** Not collective. */
  PseudoStep(
      Problem problem,
      FlowSolver flows,
      ScalarSolver scalars,
      List<ScalarData> data,
      Monitor monitor) {
    this.problem = problem;
    this.flows = flows;
    this.scalars = scalars;
    this.data = data;
    this.monitor = monitor;
    spaces = problem.physics().spaces();
    isCoupled = problem.flowFollowsScalars();
    density = isCoupled ? problem.statement().fluid().convected() : 0;
  }

  /** Whether the flow has a past of its own. */
  boolean hasInertia() {
    return density > 0;
  }

  /** Those of the scalars so far. */
  int iterations() {
    return iterations;
  }

  /** Whether a state could be unstable, as far as the last step shows. */
  boolean mayBeUnstable() {
    return isCoupled || grows;
  }

  /** Why the last step has no result. */
  String failure() {
    return failure;
  }

  /** Takes note of a step that has left the range of some formula. */
  void fail(String cause) {
    failure = cause;
  }

  CellField velocity(State flow) {
    return new Fields(problem.physics(), flow, CellField.zeros(0, 0, 0)).straightVelocity();
  }

  /**
   * The point after a step, or null if a solve has failed.
   *
   * @param length infinite for a step of Newton's method in a given flow
   * @param change about how far it will go, relative to the scalars' variation
   */
  @Nullable Point from(Point start, double length, double change) {
    State flow = isCoupled ? flowAfter(start, length, change) : start.flow();
    if (flow == null) {
      return null;
    }
    ScalarState next = start.scalars().copy();
    ScalarTask task =
        new ScalarTask(data, velocity(flow), 1 / length, start.scalars().cells(), true);
    double tolerance = problem.statement().options().tolerance();
    boolean isNewton = Double.isInfinite(length);
    ScalarSolver.Pass pass =
        scalars.pass(
            task,
            next,
            isNewton
                ? ScalarSolver.Depth.of(tolerance)
                : new ScalarSolver.Depth(INEXACT, 1, Double.POSITIVE_INFINITY),
            true,
            monitor);
    iterations += pass.effort().iterations();
    grows = pass.grows();
    failure = pass.effort().failure();
    return failure.isEmpty() ? new Point(flow, next) : null;
  }

  private @Nullable State flowAfter(Point start, double length, double change) {
    Problem present = problem.carrying(start.scalars());
    Discretisation numbers = present.discretise();
    SolverOptions options = problem.statement().options();
    if (density == 0) {
      flows.use(options.withTolerance(Math.max(TIGHTEST, Math.min(LOOSEST, INEXACT * change))));
      try {
        Solved solved = flows.solve(numbers, start.flow(), monitor);
        Convergence convergence = solved.convergence();

        failure =
            convergence.converged() || convergence.outcome() == Convergence.Outcome.ROUND_OFF
                ? ""
                : "the flow has " + convergence.shortfall(options.tolerance());
        return failure.isEmpty() ? solved.state() : null;
      } finally {
        flows.use(options);
      }
    }
    if (implicit == null) {
      implicit =
          new ImplicitStep(
              flows,
              numbers,
              present.physics().withMass(density / length),
              density,
              Stepping.TO_STEADY);
    }
    State flow = start.flow().toFull();
    State past = State.full(spaces).add(-1 / length, flow);
    ImplicitStep.Effort effort =
        implicit.solve(
            new ImplicitStep.Task(
                numbers, start.flow().toFull(), 1 / length, past, 1, INEXACT / USUAL),
            flow);

    failure =
        effort.converged()
            ? ""
            : "the flow's equations are not solved after "
                + Wording.count(effort.iterations(), "iteration")
                + ".";
    return effort.converged() ? flow : null;
  }
}
