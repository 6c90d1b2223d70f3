package dev.solenoid.benchmark;

import dev.solenoid.casefile.Case;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.StokesProblem;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.study.StokesSolver;

/** Prints the heap that is live in the last iteration, when a solve needs the most. */
public final class MemoryProbe {
  private MemoryProbe() {}

  /** Takes the name of a mesh, which is refined once. */
  public static void main(String[] arguments) {
    Case input = Channel.on(arguments[0]);
    ThreadRanks.run(
        1,
        communicator -> {
          StokesProblem problem = Channel.problem(communicator, input, 1);
          Discretisation discretisation = StokesSolver.discretise(problem, input.method());
          MemoryEstimate estimate = MemoryEstimate.of(discretisation.physics(), input.solver());
          return new StokesSolver(discretisation, input.solver())
              .solve(
                  (iteration, residual) -> {
                    if (residual <= input.solver().tolerance()) {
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
