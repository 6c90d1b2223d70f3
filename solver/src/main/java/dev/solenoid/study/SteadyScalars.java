package dev.solenoid.study;

import dev.solenoid.assembly.State;
import dev.solenoid.element.CellField;
import dev.solenoid.fault.InputException;
import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.ScalarEffort;
import dev.solenoid.flow.SharedHeap;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Recovery;
import dev.solenoid.measure.Scalars;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Problem;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Spaces;
import dev.solenoid.transport.ScalarData;
import dev.solenoid.transport.ScalarFaults;
import dev.solenoid.transport.ScalarSolver;
import dev.solenoid.transport.ScalarState;
import dev.solenoid.transport.ScalarTask;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves for a steady flow together with its scalars. An instance serves once, and all its methods
 * are collective.
 */
final class SteadyScalars {
  /** A second step of Newton's method that is so much shorter shows the sources to be linear. */
  private static final double LINEAR = 1e-5;

  private final Problem problem;
  private final Spaces spaces;
  private final FlowSolver flows;
  private final SharedHeap heap;
  private final Monitor monitor;
  private final List<ScalarData> data;
  private final ScalarSolver solver;

  /** The monitor of the inner solves, which only shows that they are alive. */
  private final Monitor inner;

  SteadyScalars(Problem problem, FlowSolver flows, SharedHeap heap, Monitor monitor) {
    this.problem = problem;
    this.flows = flows;
    this.heap = heap;
    this.monitor = monitor;
    spaces = problem.physics().spaces();
    data = ScalarData.of(spaces, problem.scalars(), 0);
    solver = new ScalarSolver(spaces, problem.scalars(), problem.statement().options(), heap);
    inner = (iteration, residual) -> monitor.aside();
  }

  /**
   * The scalars in a flow that does not follow them.
   *
   * @param start the values from which those that react start
   */
  Solution in(Solution flow, ScalarState start) {
    CellField velocity = flow.fields().straightVelocity();
    if (!flow.convergence().converged()) {
      return flow.with(scalars(velocity, start), ScalarEffort.NONE);
    }
    ScalarFaults.refuseBareInflow(
        spaces, problem.boundaries().conditions(), data, flow.state().unknowns().facets());
    ScalarState state = start.copy();
    if (!solver.reacts()) {
      IntStream.range(0, data.size()).forEach(s -> ScalarSolver.level(data.get(s), state, s));
      return finish(flow, state, 0, ScalarEffort.NONE);
    }
    PseudoStep stepping = new PseudoStep(problem, flows, solver, data, inner);
    Changes changes = new Changes(problem, data, false);
    PseudoStep.Point first = new PseudoStep.Point(flow.state(), state);
    PseudoStep.Point linear = ifLinear(stepping, changes, first);
    if (linear != null) {
      return finish(flow, linear.scalars(), 0, new ScalarEffort(stepping.iterations(), 0, 0, ""));
    }
    Settling settling = new Settling(problem, stepping, changes, first, heap, monitor);
    ScalarEffort effort = settling.run();
    return finish(flow, settling.point().scalars(), 1 / settling.length(), effort);
  }

  /**
   * The steady state of sources that are linear and do not grow, which needs no course to follow;
   * else null.
   */
  private PseudoStep.@Nullable Point ifLinear(
      PseudoStep stepping, Changes changes, PseudoStep.Point start) {
    // Without a given value, the first amounts may decide the state.
    if (data.stream()
        .anyMatch(
            each ->
                each.least() > each.greatest()
                    && IntStream.range(0, data.size())
                            .filter(each.problem().source()::follows)
                            .count()
                        > 1)) {
      return null;
    }
    try {
      PseudoStep.Point first = stepping.from(start, Double.POSITIVE_INFINITY, 1);
      PseudoStep.Point second =
          first == null || stepping.mayBeUnstable()
              ? null
              : stepping.from(first, Double.POSITIVE_INFINITY, 1);
      if (first == null || second == null || stepping.mayBeUnstable()) {
        return null;
      }
      changes.scaleBy(second, 1);
      return changes.length(changes.between(first, second)) < LINEAR ? second : null;
    } catch (InputException beyondItsRange) {
      return null;
    }
  }

  /**
   * A flow whose force or viscosity follows the scalars, from some values of those and perhaps a
   * flow.
   */
  Solution coupled(@Nullable State guess, ScalarState start) {
    PseudoStep stepping = new PseudoStep(problem, flows, solver, data, inner);
    Discretisation first = problem.carrying(start).discretise();
    State flow =
        guess != null
            ? guess
            : stepping.hasInertia()
                ? FlowSolver.completed(State.atRest(spaces), first)
                : flows.solve(first, null, inner).state();
    Settling settling =
        new Settling(
            problem,
            stepping,
            new Changes(problem, data, stepping.hasInertia()),
            new PseudoStep.Point(flow, start),
            heap,
            monitor);
    ScalarEffort effort = settling.run();
    PseudoStep.Point last = settling.point();
    Discretisation numbers = problem.carrying(last.scalars().copy()).discretise();
    if (!effort.converged()) {
      return Recovery.recover(numbers, flows.atRest(numbers))
          .with(scalars(stepping.velocity(last.flow()), last.scalars()), effort);
    }
    Solution solved = Recovery.recover(numbers, flows.solve(numbers, last.flow(), inner));
    ScalarFaults.refuseBareInflow(
        spaces, problem.boundaries().conditions(), data, solved.state().unknowns().facets());
    return finish(solved, last.scalars(), 1 / settling.length(), effort);
  }

  /** A last solve to the tolerance, in the very flow of the results. */
  private Solution finish(Solution flow, ScalarState state, double weight, ScalarEffort earlier) {
    CellField velocity = flow.fields().straightVelocity();
    ScalarTask task =
        new ScalarTask(
            data, velocity, weight, weight > 0 ? state.copy().cells() : state.cells(), true);
    ScalarEffort effort =
        earlier.converged()
            ? earlier.and(
                solver
                    .pass(
                        task,
                        state,
                        ScalarSolver.Depth.of(problem.statement().options().tolerance()),
                        false,
                        inner)
                    .effort())
            : earlier;
    return flow.with(scalars(velocity, state), effort);
  }

  private Scalars scalars(CellField velocity, ScalarState state) {
    return new Scalars(
        data,
        velocity,
        state,
        problem.carried().means(),
        problem.statement().options().tolerance());
  }
}
