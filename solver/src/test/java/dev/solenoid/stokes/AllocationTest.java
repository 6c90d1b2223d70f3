package dev.solenoid.stokes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sun.management.ThreadMXBean;
import dev.solenoid.assembly.Discretisation;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.linalg.Storage;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.precondition.PreconditionedSystem;
import dev.solenoid.precondition.PreconditionerOptions;
import dev.solenoid.verify.ManufacturedFlow;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.junit.jupiter.api.Test;

class AllocationTest {
  /** Vectors are objects until their kernel is compiled, so the count may take a while to fall. */
  private static final int MOST_ROUNDS = 5000;

  @Test
  void theProductAndThePreconditionerAllocateNothing() {
    Mesh mesh = Flows.box(3, 8);
    assertEquals(List.of(0L, 0L), ThreadRanks.run(2, c -> leastAllocated(c, mesh)));
  }

  private static long leastAllocated(Communicator communicator, Mesh whole) {
    var mesh = Distributor.distribute(communicator, communicator.rank() == 0 ? whole : null, 0);
    var problem = new ManufacturedFlow(3, Scheme.MCS, 1, true).on(mesh);
    PreconditionedSystem built =
        PreconditionedSystem.build(
            new Discretisation(problem, Method.of(Scheme.MCS, 2)), PreconditionerOptions.FAST);
    var system = built.system();
    double[] y = Storage.doubles(system.unknowns());
    float[] b = Storage.floats(system.unknowns());
    float[] x = Storage.floats(system.unknowns());
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long allocated = Long.MAX_VALUE;
    for (int round = 0; round < MOST_ROUNDS && allocated > 0; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      system.apply(system.rightSide(), y);
      built.preconditioner().apply(b, x);
      allocated = communicator.max(threads.getCurrentThreadAllocatedBytes() - before);
    }
    return allocated;
  }
}
