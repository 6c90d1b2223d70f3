package dev.solenoid.verify;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.krylov.Lanczos;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.measure.ErrorNorms;
import dev.solenoid.measure.Recovery;
import dev.solenoid.measure.Solution;
import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Physics;
import dev.solenoid.stream.Scope;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * The manufactured flow on ever finer boxes.
 *
 * @param withCondition whether to estimate the condition number of the velocity block too
 */
public record ConvergenceStudy(ManufacturedFlow flow, Method method, boolean withCondition) {
  /** Far below every discretisation error in the tables. */
  public static final SolverOptions OPTIONS = SolverOptions.DEFAULT.withTolerance(1e-12);

  private static final int LANCZOS_STEPS = 50;
  private static final int LANCZOS_ROUNDS = 200;
  private static final double LANCZOS_TOLERANCE = 1e-4;

  /**
   * One row of the table.
   *
   * @param n the boxes along a side
   * @param condition infinite where the block is not positive definite
   */
  public record Level(
      int n,
      long cells,
      long unknowns,
      Convergence convergence,
      Map<String, Double> errors,
      OptionalDouble condition) {

    /** The order of convergence of one error, since a coarser level. */
    public double order(String error, Level coarser) {
      double gain =
          coarser.errors.getOrDefault(error, Double.NaN) / errors.getOrDefault(error, Double.NaN);
      return Math.log(gain) / Math.log((double) n / coarser.n);
    }
  }

  /** Solves on the box with {@code n} per side. Collective. */
  public Level solve(Communicator communicator, int n) {
    int[] counts = new int[flow.dimension()];
    double[] size = new double[flow.dimension()];
    Arrays.fill(counts, n);
    Arrays.fill(size, 1);
    Mesh whole = communicator.rank() == 0 ? BoxMesh.of(counts, size) : null;
    DistributedMesh mesh = Distributor.distribute(communicator, whole, 0);
    Discretisation problem = Discretisation.of(flow.on(mesh), method);
    if (method.scheme() == Scheme.STREAM_FUNCTION) {
      Scope.check(problem);
    }
    OptionalDouble condition =
        withCondition ? OptionalDouble.of(condition(problem.physics())) : OptionalDouble.empty();
    Solution solution =
        Recovery.recover(
            problem, new FlowSolver(problem.spaces(), OPTIONS).solve(problem, null, Monitor.NONE));
    return new Level(
        n,
        mesh.globalCellCount(),
        FlowSolver.unknowns(problem.spaces()),
        solution.convergence(),
        ErrorNorms.of(solution, flow.exact()),
        condition);
  }

  /** With the diagonal blocks scaled to the identity, so that no choice of basis matters. */
  private double condition(Physics physics) {
    CondensedSystem system = new CondensedSystem(physics.spaces());
    system.assemble(physics, (cell, shape, matrices) -> {});
    SymmetricMatrix block = system.velocity();
    Lanczos lanczos = new Lanczos(block, block.map(), block.blockSize());
    double smallest = 1;
    for (int round = 0; round < LANCZOS_ROUNDS; round++) {
      double before = smallest;
      smallest = lanczos.advance(LANCZOS_STEPS).smallest();
      if (smallest <= 0) {
        return Double.POSITIVE_INFINITY;
      }
      if (before - smallest < LANCZOS_TOLERANCE * smallest) {
        break;
      }
    }
    return lanczos.largest() / smallest;
  }
}
