package dev.solenoid.api;
import dev.solenoid.measure.Recovery;

import dev.solenoid.assembly.State;
import dev.solenoid.boundary.BoundaryResolver;
import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.ResolvedBoundaries;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.notes.ProblemNotes;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Nonlinearity;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Porous;
import dev.solenoid.problem.Spaces;
import dev.solenoid.problem.StokesProblem;
import dev.solenoid.study.CellProblem;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.measure.Solution;
import dev.solenoid.study.StokesSolver;
import dev.solenoid.measure.Throughflow;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one rank of a {@link PreparedSolver} keeps between solves. All methods are collective. */
final class PreparedRank {
  private final Spaces spaces;
  private final ResolvedBoundaries boundaries;
  private final Porous porous;
  private final FlowSolver solver;
  private final List<String> meshNotes;

  PreparedRank(Communicator communicator, Statement statement) {
    Mesh whole = communicator.rank() == 0 ? statement.shapedMesh() : null;
    meshNotes = whole == null ? List.of() : whole.notes();
    DistributedMesh mesh = Distributor.distribute(communicator, whole, statement.refinements());
    boundaries = statement.boundariesOn(mesh);
    porous = statement.fluid().porousOn(mesh);
    spaces = new Spaces(mesh, statement.method(), boundaries.conditions());
    solver = new FlowSolver(spaces, statement.options());
  }

  /** The notes on the whole mesh, which only rank 0 has. */
  List<String> meshNotes() {
    return meshNotes;
  }

  Spaces spaces() {
    return spaces;
  }

  FlowSolver solver() {
    return solver;
  }

  Physics physicsOf(Statement statement) {
    Physics physics =
        Physics.of(
            spaces,
            statement.viscosityOn(spaces.mesh()),
            porous,
            statement.fluid().nonlinearityOn(spaces.mesh()));
    Communicator communicator = spaces.mesh().communicator();
    MemoryEstimate own =
        MemoryEstimate.ofWhatMatters(physics, statement.options(), communicator.size());
    own.withBytes(communicator.sum(own.bytes())).requireFit(true, "refine or order");
    return physics;
  }

  Discretisation discretise(Statement statement, Physics physics) {
    return StokesSolver.discretise(problemOf(statement, physics), physics);
  }

  Permeability permeability(Statement statement, Physics physics) {
    CellProblem cell = new CellProblem(problemOf(statement, physics));
    Physics creeping = Physics.of(spaces, physics.viscosity(), porous, Nonlinearity.NONE);
    Discretisation first = StokesSolver.discretise(cell.load(0), creeping);
    CellProblem.Result result = cell.solve(solver, first, Monitor.NONE);
    Convergence convergence = result.convergence();
    SolenoidException.require(
        convergence.converged(), convergence.shortfall(statement.options().tolerance()));
    return new Permeability(
        result.tensor(),
        Stream.of(meshNotes, cell.notes(), notesOn(first, statement), convergence.notes())
            .flatMap(List::stream)
            .toList());
  }

  /** Puts the present data on the facets that were found at first. */
  private StokesProblem problemOf(Statement statement, Physics physics) {
    List<Boundary> conditions = new ArrayList<>();
    for (Boundary boundary : boundaries.conditions()) {
      BoundaryRule rule = Objects.requireNonNull(statement.rules().asMap().get(boundary.name()));
      conditions.add(new Boundary(boundary.name(), boundary.facets(), rule.condition()));
    }
    return new StokesProblem(
        spaces.mesh(),
        physics.viscosity(),
        statement.fluid().force(),
        conditions,
        statement.refinements(),
        porous,
        BoundaryResolver.pressureDrops(spaces.mesh(), statement.ruleList()),
        physics.nonlinearity());
  }

  private static List<String> notesOn(Discretisation problem, Statement statement) {
    List<String> notes =
        new ArrayList<>(
            ProblemNotes.of(
                problem.problem(),
                statement.ruleList(),
                statement.fluid()::viscosityAt,
                statement.method()));
    notes.addAll(problem.notes());
    return notes;
  }

  Flow.Part solve(Statement statement, Discretisation problem, @Nullable State guess) {
    List<String> notes = notesOn(problem, statement);
    Solution solution = Recovery.recover(problem, solver.solve(problem, guess, Monitor.NONE));
    notes.addAll(solution.convergence().notes());
    Throughflow throughflow = Throughflow.of(solution, boundaries.groups());
    notes.addAll(throughflow.notes());
    return new Flow.Part(
        solution,
        boundaries.groups(),
        solution.integrate(boundaries.groups()),
        solution.regionForces(),
        throughflow.pressureDrop(),
        solution.reynoldsNumber(),
        notes);
  }
}
