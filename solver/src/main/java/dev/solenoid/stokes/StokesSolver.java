package dev.solenoid.stokes;

import dev.solenoid.assembly.Discretisation;
import dev.solenoid.assembly.LinearSystem;
import dev.solenoid.assembly.StokesProblem;
import dev.solenoid.assembly.Unknowns;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Method;
import dev.solenoid.krylov.Convergence;
import dev.solenoid.krylov.Gmres;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.Storage;
import dev.solenoid.precondition.PreconditionedSystem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Solves one problem, once: set it up, then solve. */
public final class StokesSolver {
  private final Discretisation discretisation;
  private final SolverOptions options;
  private final String description;

  /** Null after the solve, so that the fields and the output can have its memory. */
  private @Nullable PreconditionedSystem linear;

  private StokesSolver(Discretisation discretisation, SolverOptions options) {
    this.discretisation = discretisation;
    this.options = options;
    linear = PreconditionedSystem.build(discretisation, options.preconditioner());
    description = linear.description();
  }

  /** Assembles the system and builds its preconditioner. Collective. */
  public static StokesSolver setUp(StokesProblem problem, Method method, SolverOptions options) {
    return new StokesSolver(new Discretisation(problem, method), options);
  }

  /** The papers' count of unknowns, fixed and eliminated ones included. */
  public long unknowns() {
    DistributedMesh mesh = discretisation.mesh();
    return discretisation
        .layout()
        .totalUnknowns(mesh.facets().globalCount(), mesh.globalCellCount());
  }

  /** What the user should know was changed, in sentences. */
  public List<String> notes() {
    return discretisation.notes();
  }

  /** The solver as built, in one line. */
  public String describe() {
    return description;
  }

  /** Iterates, and recovers the cell unknowns. Collective. */
  public Solution solve(Monitor monitor) {
    Iterate iterate = iterate(monitor);
    return Recovery.recover(discretisation, iterate.unknowns(), iterate.convergence());
  }

  private record Iterate(Unknowns unknowns, Convergence convergence) {}

  private Iterate iterate(Monitor monitor) {
    PreconditionedSystem built = linear;
    if (built == null) {
      throw new IllegalStateException("this problem has been solved");
    }
    linear = null;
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
    return new Iterate(system.unscale(x), convergence);
  }
}
