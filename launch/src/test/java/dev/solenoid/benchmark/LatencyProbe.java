package dev.solenoid.benchmark;

import dev.solenoid.launcher.Launch;
import dev.solenoid.launcher.Launcher;
import dev.solenoid.launcher.RankProgram;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import java.util.List;

/** The time in which two ranks exchange 2 kB each way through a halo. Takes the launcher. */
public final class LatencyProbe implements RankProgram {
  private static final int DOUBLES = 256;
  private static final int BATCHES = 200;
  private static final int EXCHANGES = 1000;

  public static void main(String[] arguments) {
    System.exit(
        new Launch(Launcher.valueOf(arguments[0]), 2, null).run(LatencyProbe.class, List.of()));
  }

  @Override
  public int run(Communicator communicator, List<String> arguments) {
    long[] other = {1 - communicator.rank()};
    Halo halo = new Halo(IndexMap.of(communicator, 1, new long[0]).withGhosts(other), DOUBLES);
    double[] values = new double[2 * DOUBLES];
    double[] microseconds = new double[BATCHES];
    for (int batch = 0; batch < BATCHES; batch++) {
      long start = System.nanoTime();
      for (int exchange = 0; exchange < EXCHANGES; exchange++) {
        halo.update(values);
      }
      microseconds[batch] = (System.nanoTime() - start) / 1e3 / EXCHANGES;
    }
    if (communicator.rank() == 0) {
      System.out.println("{\"microseconds\": " + Samples.median(microseconds) + "}");
    }
    return 0;
  }
}
