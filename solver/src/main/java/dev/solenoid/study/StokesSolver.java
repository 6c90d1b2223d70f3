package dev.solenoid.study;

import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.Solved;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.measure.Solution;
import dev.solenoid.measure.Recovery;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Load;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.StokesProblem;
import dev.solenoid.stream.Scope;
import java.util.List;

/** One problem with its {@link FlowSolver}, for callers that solve it once. */
public final class StokesSolver {
  private final Discretisation discretisation;
  private final FlowSolver solver;

  /** Assembles the system and builds its preconditioner. Collective. */
  public StokesSolver(Discretisation discretisation, SolverOptions options) {
    this.discretisation = discretisation;
    solver = new FlowSolver(discretisation.spaces(), options);
    solver.assemble(discretisation.physics());
  }

  /** The same for a problem that is not yet discretised. Collective. */
  public static StokesSolver setUp(StokesProblem problem, Method method, SolverOptions options) {
    return new StokesSolver(discretise(problem, method), options);
  }

  /** Integrates the data, and refuses all that cannot be solved. Collective. */
  public static Discretisation discretise(StokesProblem problem, Method method) {
    return inScope(Discretisation.of(problem, method));
  }

  /** The same for new data on spaces that exist. Collective. */
  public static Discretisation discretise(StokesProblem problem, Physics physics) {
    return inScope(new Discretisation(problem, physics, new Load(physics.spaces(), problem)));
  }

  private static Discretisation inScope(Discretisation discretisation) {
    if (discretisation.method().scheme() == Scheme.STREAM_FUNCTION) {
      Scope.check(discretisation);
    }
    return discretisation;
  }

  /** The papers' count of unknowns, fixed and eliminated ones included. */
  public static long unknowns(Discretisation discretisation) {
    DistributedMesh mesh = discretisation.mesh();
    return discretisation.method().scheme() == Scheme.STREAM_FUNCTION
        ? Scope.unknowns(discretisation.layout(), mesh)
        : discretisation
            .layout()
            .totalUnknowns(mesh.facets().globalCount(), mesh.globalCellCount());
  }

  public long unknowns() {
    return unknowns(discretisation);
  }

  /** What the user should know was changed, in sentences. */
  public List<String> notes() {
    return discretisation.notes();
  }

  /** The solver as built, in one line. */
  public String describe() {
    return solver.describe();
  }

  /** Solves, and leaves the matrices' memory to the fields and the output. Collective. */
  public Solution solve(Monitor monitor) {
    Solved solved = solver.solve(discretisation, null, monitor);
    solver.release();
    return Recovery.recover(discretisation, solved);
  }

  /** Solves all loads of a cell, with whose first this was set up. Collective. */
  public CellProblem.Result solve(CellProblem cell, Monitor monitor) {
    CellProblem.Result result = cell.solve(solver, discretisation, monitor);
    solver.release();
    return result;
  }
}
