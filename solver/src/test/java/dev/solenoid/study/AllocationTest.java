package dev.solenoid.study;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import dev.solenoid.assembly.LinearSystem;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.krylov.Gmres;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.precondition.PreconditionedSystem;
import dev.solenoid.precondition.PreconditionerOptions;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.StokesProblem;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AllocationTest {
  /** Vectors are objects until their kernel is compiled, so the count may take a while to fall. */
  private static final int MOST_ROUNDS = 1000;

  @ParameterizedTest
  @EnumSource
  void anIterationAllocatesNothing(Precision precision) {
    // Flat cells bring in the clusters.
    Mesh mesh = BoxMesh.of(new int[] {10, 10, 2}, new double[] {1, 1, 0.02});
    assertEquals(List.of(0L, 0L), ThreadRanks.run(2, c -> leastAllocated(c, mesh, precision)));
  }

  private static long leastAllocated(Communicator communicator, Mesh whole, Precision precision) {
    var mesh = Distributor.distribute(communicator, communicator.rank() == 0 ? whole : null, 0);
    List<Boundary> boundaries = new ArrayList<>();
    for (String name : mesh.boundaryNames()) {
      BoundaryCondition condition =
          name.startsWith("x")
              ? BoundaryCondition.pressure(ScalarField.constant(0), 1e3)
              : BoundaryCondition.wall();
      boundaries.add(new Boundary(name, mesh.boundaryFacets(name), condition));
    }
    double[] viscosity = new double[mesh.cellCount()];
    Arrays.fill(viscosity, 1);
    var problem =
        Discretisation.of(
            new StokesProblem(mesh, viscosity, List.of(), boundaries), Method.of(Scheme.MCS, 2));
    var built = new PreconditionedSystem(problem.spaces(), PreconditionerOptions.FAST, precision);
    built.assemble(problem.physics());
    LinearSystem system = built.system();
    Gmres gmres =
        new Gmres(communicator, system.unknowns(), system, built::precondition, precision, 10);
    double[] b = new Random(1).doubles(system.unknowns()).toArray();
    double[] x = Storage.doubles(system.room());
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] marks = new long[6];
    long allocated = Long.MAX_VALUE;
    for (int round = 0; round < MOST_ROUNDS && allocated > 0; round++) {
      System.arraycopy(b, 0, x, 0, b.length);
      gmres.solve(
          x,
          1e-12,
          5,
          (iteration, residual) -> marks[iteration] = threads.getCurrentThreadAllocatedBytes());
      allocated = communicator.max(marks[5] - marks[1]);
    }
    return allocated;
  }
}
