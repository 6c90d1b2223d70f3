package dev.solenoid.study;

import dev.solenoid.assembly.State;
import dev.solenoid.boundary.Geometry;
import dev.solenoid.distributed.AdaptiveMesh;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.element.CellField;
import dev.solenoid.fault.FaultList;
import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.LinearChoice;
import dev.solenoid.flow.LinearSolver;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.flow.ScalarEffort;
import dev.solenoid.flow.SharedHeap;
import dev.solenoid.flow.Solved;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Recovery;
import dev.solenoid.measure.Scalars;
import dev.solenoid.measure.Solution;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.SourceMesh;
import dev.solenoid.model.MeshSource;
import dev.solenoid.model.Meshing;
import dev.solenoid.model.Problem;
import dev.solenoid.model.Statement;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.particles.Tracks;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Physics;
import dev.solenoid.transport.ScalarData;
import dev.solenoid.transport.ScalarState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One rank's mesh, matrices and data, which outlive any one statement. Each is made again only when
 * a statement changes what it depends on. All methods that compute are collective, and one that
 * throws leaves the last problem in force, unless the mesh has changed.
 */
public final class Simulation {
  private final Communicator communicator;
  private final SharedHeap heap;
  private @Nullable Meshed meshed;
  private @Nullable Problem problem;
  private @Nullable Discretisation discretisation;
  private @Nullable FlowSolver solver;
  private double leastBytes;

  /** What the next solve's scalars start from, if not from their initial values. */
  private @Nullable CellField scalarGuess;

  /**
   * Only rank 0 has the notes.
   *
   * @param identity null for a mesh that serves every statement
   * @param adaptive null unless the statement has a target
   */
  private record Meshed(
      @Nullable Object identity,
      DistributedMesh mesh,
      @Nullable AdaptiveMesh adaptive,
      List<String> notes) {
    boolean serves(Statement statement) {
      return identity == null || identity.equals(Simulation.identity(statement, mesh.dimension()));
    }
  }

  public Simulation(Communicator communicator) {
    this.communicator = communicator;
    heap = new SharedHeap(communicator);
  }

  /** A new one, which puts every statement on a mesh that was made from this one's. */
  Simulation on(AdaptiveMesh mesh) {
    Simulation other = new Simulation(communicator);
    other.meshed = new Meshed(null, mesh.mesh(), mesh, meshNotes());
    return other;
  }

  /** The first step of an {@link #update}, for callers that need the mesh before the rest. */
  public DistributedMesh meshFor(Statement statement) {
    if (meshed == null || !meshed.serves(statement)) {
      forget();
      List<Mesh> loaded = new ArrayList<>();
      communicator.together(
          () -> {
            if (communicator.rank() == 0) {
              loaded.add(load(statement));
            }
          });
      Mesh whole = loaded.isEmpty() ? null : loaded.remove(0);
      List<String> notes = whole == null ? List.of() : whole.notes();
      int refinements = statement.meshing().refinements();
      AdaptiveMesh adaptive =
          statement.accuracy().hasTarget()
              ? Distributor.distributeAdaptive(communicator, whole, refinements)
              : null;
      DistributedMesh mesh =
          adaptive != null
              ? adaptive.mesh()
              : Distributor.distribute(communicator, whole, refinements);
      meshed = new Meshed(identity(statement, mesh.dimension()), mesh, adaptive, notes);
    }
    return meshed.mesh();
  }

  /** The mesh of a statement that has a target. Not collective. */
  public AdaptiveMesh adaptiveMesh() {
    return Objects.requireNonNull(meshed == null ? null : meshed.adaptive(), "there is no target");
  }

  /** Takes another's mesh, if that is the one of a statement. Not collective. */
  void shareMesh(Simulation other, Statement statement) {
    Meshed theirs = other.meshed;
    if (theirs != null
        && theirs.serves(statement)
        && (meshed == null || !meshed.serves(statement))) {
      forget();
      meshed = theirs;
    }
  }

  private void forget() {
    meshed = null;
    problem = null;
    discretisation = null;
    solver = null;
  }

  private static Object identity(Statement statement, int dimension) {
    Meshing meshing = statement.meshing();
    return List.of(
        meshing,
        statement.accuracy().hasTarget(),
        Geometry.identity(statement.rules(dimension), statement.method(), meshing.curved()));
  }

  /** The whole mesh, scaled, opened along its baffles, curved and joined, but not yet refined. */
  private Mesh load(Statement statement) {
    Meshing meshing = statement.meshing();
    if (meshing.source() instanceof MeshSource.Box box) {
      int d = box.counts().length;
      double boxes = Arrays.stream(box.counts()).asDoubleStream().reduce(1, (a, b) -> a * b);
      requireRoom(statement, boxes * (d == 2 ? 2 : 6), d, "mesh.box, ");
    }
    SourceMesh source = meshing.source().load();
    int d = source.mesh().dimension();
    requireRoom(statement, source.mesh().cellCount(), d, "");
    return Geometry.of(
        meshing.scale() == 1 ? source : source.scaled(meshing.scale()),
        statement.rules(d),
        statement.method(),
        meshing.curved(),
        meshing.refinements());
  }

  /** Refuses a statement on a mesh of so many cells before refinement. Not collective. */
  private void requireRoom(Statement statement, double coarseCells, int dimension, String remedy) {
    double cells = Math.scalb(coarseCells, dimension * statement.meshing().refinements());
    heap.requireRoomForAll(
        MemoryEstimate.of(
            cells, dimension, statement.method(), statement.options(), statement.terms()),
        remedy);
  }

  /** Takes up a statement. Its matrices and data wait until they are needed. */
  public void update(Statement statement) {
    update(statement, new FaultList());
  }

  /** The same, and throws some other faults together with its own. */
  public void update(Statement statement, FaultList faults) {
    DistributedMesh mesh = meshFor(statement);
    Problem next = Problem.of(statement, mesh, problem, faults);
    Physics physics = next.physics();
    // No rank gets past this reduction unless all have a problem.
    leastBytes =
        heap.requireRoom(
            next.withScalars(
                MemoryEstimate.ofWhatMatters(physics, statement.options(), heap.ranks())));
    if (solver == null || !solver.serves(physics.spaces(), statement.options())) {
      solver = new FlowSolver(physics.spaces(), statement.options());
    }
    solver.use(statement.options());
    problem = next;
    discretisation = null;
  }

  /** The problem with its data integrated. Refuses data that allow no solution. */
  public Discretisation discretisation() {
    if (discretisation == null) {
      Discretisation found = problem().discretise();
      problem().refuseBareInflow(found);
      discretisation = found;
    }
    return discretisation;
  }

  /** Fills the matrices now, and returns a line that describes the solver. */
  public String assemble() {
    solver().assemble(problem().physics());
    return solver().describe();
  }

  /** Solves from an earlier flow on the same cells, of any order, or else from rest. */
  public Solution solve(@Nullable State guess, Monitor monitor) {
    return solve(guess, monitor, false);
  }

  /** The same, but leaves the matrices' memory to the fields and the output. */
  public Solution solveOnce(@Nullable State guess, Monitor monitor) {
    return solve(guess, monitor, true);
  }

  private Solution solve(@Nullable State guess, Monitor monitor, boolean isLast) {
    Problem given = problem();
    CellField start = scalarGuess;
    scalarGuess = null;
    ScalarState scalars =
        start == null ? given.carried() : ScalarState.of(given.physics().spaces(), start);
    if (given.flowFollowsScalars()) {
      // Without its scalars, an earlier flow could lead to another state than time would.
      State flow =
          start == null || guess == null ? null : solver().carriedOver(guess, discretisation());
      Solution coupled = new SteadyScalars(given, solver(), heap, monitor).coupled(flow, scalars);
      if (isLast) {
        release();
      }
      return coupled;
    }
    if (!isLast) {
      solver().expectMoreLoads();
    }
    Solved solved = solver().solve(discretisation(), guess, monitor);
    if (isLast) {
      release();
    }
    Solution flow = Recovery.recover(discretisation(), solved);
    return given.scalars().isEmpty()
        ? flow
        : new SteadyScalars(given, solver(), heap, monitor).in(flow, scalars);
  }

  /**
   * Lets the next solve start from the scalars of an earlier one on the same cells, of any order.
   * Not collective.
   */
  void startScalarsFrom(CellField values) {
    scalarGuess = values.components() == 0 ? null : values;
  }

  /** Follows the statement's particles through a flow, if that has converged. */
  public List<Tracks> trace(Solution flow) {
    return problem().statement().cargo().particles().asMap().values().stream()
        .filter(release -> flow.convergence().converged())
        .map(
            release ->
                Tracks.of(
                    release, flow, problem().boundaries(), problem().statement().fluid().density()))
        .toList();
  }

  /** The fluid at rest, which has the present problem's figures but none of their values. */
  Solution atRest() {
    Solution flow = Recovery.recover(discretisation(), solver().atRest(discretisation()));
    List<ScalarData> data = ScalarData.of(problem().physics().spaces(), problem().scalars(), 0);
    return flow.with(
        new Scalars(
            data,
            flow.fields().straightVelocity(),
            problem().carried(),
            new double[data.size()],
            0),
        ScalarEffort.NONE);
  }

  /** Whether a flow has the very unknowns of the present problem. Not collective. */
  public boolean canStartFrom(Solution guess) {
    return guess.discretisation().spaces() == problem().physics().spaces();
  }

  /** Lets go of the matrices; the next solve would build them again. Not collective. */
  public void release() {
    if (solver != null) {
      solver.release();
    }
  }

  /** What the user should know of the problem and its data, in sentences. */
  public List<String> notes() {
    return Stream.concat(problem().notes().stream(), discretisation().notes().stream()).toList();
  }

  /** Those on the mesh, which only rank 0 has. Not collective. */
  public List<String> meshNotes() {
    return Objects.requireNonNull(meshed, "there is no mesh yet").notes();
  }

  public Problem problem() {
    return Objects.requireNonNull(problem, "there is no statement yet");
  }

  public long unknowns() {
    return FlowSolver.unknowns(problem().physics().spaces());
  }

  public Communicator communicator() {
    return communicator;
  }

  public SharedHeap heap() {
    return heap;
  }

  /** A part of the heap that the problem's solve surely needs in this JVM. */
  public double leastBytes() {
    return Math.max(leastBytes, solver == null ? 0 : solver.factorBytes());
  }

  /** The same with the clusters counted, which takes longer. */
  public double exactBytes() {
    SolverOptions options = problem().statement().options();
    double ofFactors = options.linear() == LinearSolver.DIRECT ? plan().bytes() : 0;
    return ofFactors > 0
        ? ofFactors
        : heap.requireRoom(problem().withScalars(MemoryEstimate.of(problem().physics(), options)));
  }

  /**
   * Which linear solver the problem would get. Refuses factors that are asked for but cannot fit.
   */
  public LinearChoice.Plan plan() {
    return solver().plan(problem().physics());
  }

  FlowSolver solver() {
    return Objects.requireNonNull(solver, "there is no statement yet");
  }
}
