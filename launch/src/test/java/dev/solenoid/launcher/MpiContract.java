package dev.solenoid.launcher;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import java.lang.management.ManagementFactory;
import java.util.List;

/** The contract of all transports, and that recurring messages allocate nothing. */
public final class MpiContract implements RankProgram {
  private static final int ROUNDS = 500;

  @Override
  public int run(Communicator c, List<String> arguments) {
    int status = new CommunicatorContract().run(c, arguments);
    long[] next = {(c.rank() + 1) % c.size()};
    Halo halo = new Halo(IndexMap.of(c, 1, new long[0]).withGhosts(next), 256);
    double[] values = new double[512];
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long bytes = 0;
    for (int pass = 0; pass < 2; pass++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int round = 0; round < ROUNDS; round++) {
        halo.update(values);
        c.barrier();
      }
      bytes = threads.getCurrentThreadAllocatedBytes() - before;
    }
    // The smallest object has 16 bytes, and a pool may still grow once or twice.
    assertTrue(bytes < 16 * ROUNDS, bytes + " bytes were allocated");
    return status;
  }
}
