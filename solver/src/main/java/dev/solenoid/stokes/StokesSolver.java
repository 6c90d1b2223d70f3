package dev.solenoid.stokes;

import dev.solenoid.assembly.Discretisation;
import dev.solenoid.assembly.LinearSystem;
import dev.solenoid.assembly.StokesProblem;
import dev.solenoid.assembly.Unknowns;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.krylov.Convergence;
import dev.solenoid.krylov.Gmres;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.Storage;
import dev.solenoid.precondition.PreconditionedSystem;
import dev.solenoid.stream.Scope;
import dev.solenoid.stream.StreamSystem;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Solves one problem, once: set it up, then solve. */
public final class StokesSolver {
  /** A direct solve that leaves more than this was lost in round-off. */
  private static final double DIRECT_RESIDUAL = 1e-4;

  private final Discretisation discretisation;
  private final String description;

  /**
   * Holds the matrices. Null after the solve, so that the fields and the output can have their
   * memory.
   */
  private @Nullable Function<Monitor, Solved> linearSolve;

  /** The result of the linear solve. */
  record Solved(Unknowns unknowns, Convergence convergence, Optional<CellField> streamFunction) {}

  private StokesSolver(Discretisation discretisation, SolverOptions options) {
    this.discretisation = discretisation;
    if (discretisation.method().scheme() == Scheme.STREAM_FUNCTION) {
      StreamSystem system = new StreamSystem(discretisation);
      description = "direct, by nested dissection";
      linearSolve = monitor -> solveDirectly(system);
    } else {
      PreconditionedSystem built =
          PreconditionedSystem.build(discretisation, options.preconditioner());
      description = built.description();
      linearSolve = monitor -> iterate(built, options, monitor);
    }
  }

  /** Assembles the system and builds its preconditioner. Collective. */
  public static StokesSolver setUp(StokesProblem problem, Method method, SolverOptions options) {
    return new StokesSolver(discretise(problem, method), options);
  }

  /** Integrates the data, and refuses all that cannot be solved. Collective. */
  public static Discretisation discretise(StokesProblem problem, Method method) {
    Discretisation discretisation = new Discretisation(problem, method);
    if (method.scheme() == Scheme.STREAM_FUNCTION) {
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
    return description;
  }

  /** Solves, and recovers the cell unknowns. Collective. */
  public Solution solve(Monitor monitor) {
    return Recovery.recover(discretisation, solveOnce(monitor));
  }

  private Solved solveOnce(Monitor monitor) {
    Function<Monitor, Solved> pending = linearSolve;
    if (pending == null) {
      throw new IllegalStateException("this problem has been solved");
    }
    linearSolve = null;
    return pending.apply(monitor);
  }

  private Solved iterate(PreconditionedSystem built, SolverOptions options, Monitor monitor) {
    LinearSystem system = built.system();
    double[] x = Storage.doubles(system.unknowns());
    Convergence convergence =
        new Gmres(
                discretisation.mesh().communicator(),
                system.unknowns(),
                system,
                built.preconditioner(),
                options.restart())
            .solve(system.rightSide(), x, options.tolerance(), options.maxIterations(), monitor);
    return new Solved(system.unscale(x), convergence, Optional.empty());
  }

  private Solved solveDirectly(StreamSystem system) {
    StreamSystem.Result result = system.solve();
    int d = discretisation.mesh().dimension();
    int modes = SimplexBasis.count(d, discretisation.method().order() + 1);
    Convergence.Outcome outcome =
        result.residual() < DIRECT_RESIDUAL
            ? Convergence.Outcome.CONVERGED
            : Convergence.Outcome.BREAKDOWN;
    return new Solved(
        result.unknowns(),
        new Convergence(outcome, 1, result.residual(), List.of(1.0, result.residual())),
        Optional.of(new CellField(d == 2 ? 1 : 3, modes, result.streamFunction())));
  }
}
