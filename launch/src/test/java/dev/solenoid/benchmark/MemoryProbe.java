package dev.solenoid.benchmark;

import dev.solenoid.casefile.Case;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.stokes.StokesSolver;

/** Prints the heap that is live in the last iteration, when a solve needs the most. */
public final class MemoryProbe {
  private MemoryProbe() {}

  public static void main(String[] arguments) {
    Case input = Channel.on("channel-35k");
    int refinements = Integer.parseInt(arguments[0]);
    ThreadRanks.run(
        1,
        communicator ->
            StokesSolver.setUp(
                    Channel.problem(communicator, input, refinements),
                    input.method(),
                    input.solver())
                .solve(
                    (iteration, residual) -> {
                      if (residual <= input.solver().tolerance()) {
                        System.gc();
                        Runtime runtime = Runtime.getRuntime();
                        long live = runtime.totalMemory() - runtime.freeMemory();
                        System.out.println("{\"bytes\": " + live + "}");
                      }
                    }));
  }
}
