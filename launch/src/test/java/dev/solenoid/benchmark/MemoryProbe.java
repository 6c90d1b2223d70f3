package dev.solenoid.benchmark;

import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.study.Simulation;

/** Prints the heap that is live in the last iteration, when a solve needs the most. */
public final class MemoryProbe {
  private MemoryProbe() {}

  /** Takes the name of a mesh, which is refined once. */
  public static void main(String[] arguments) {

    ThreadRanks.run(
        1,
        communicator -> {
          Simulation simulation = Channel.on(communicator, arguments[0]);
          SolverOptions options = simulation.problem().statement().options();
          MemoryEstimate estimate = MemoryEstimate.of(simulation.problem().physics(), options);
          return simulation.solveOnce(
              null,
              (iteration, residual) -> {
                if (residual <= options.tolerance()) {
                  // The serial collector leaves some garbage in place, except on every fourth
                  // call.
                  for (int call = 0; call < 4; call++) {
                    System.gc();
                  }
                  Runtime runtime = Runtime.getRuntime();
                  long live = runtime.totalMemory() - runtime.freeMemory();
                  System.out.println(
                      "{\"bytes\": " + live + ", \"estimate\": " + estimate.bytes() + "}");
                }
              });
        });
  }
}
