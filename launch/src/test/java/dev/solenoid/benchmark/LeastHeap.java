package dev.solenoid.benchmark;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Sets the heap that {@code check} asks for beside the least in which a run succeeds. */
final class LeastHeap {
  private static final double PRECISION = 1.03;

  private LeastHeap() {}

  /** The two in MB, for a case and its flags. */
  static double[] of(String... arguments) throws IOException, InterruptedException {
    Matcher said =
        Pattern.compile("at least (\\d+) MB").matcher(new Contestants().output("check", arguments));
    if (!said.find()) {
      throw new IOException("check gave no estimate in MB for " + List.of(arguments));
    }
    double estimate = Double.parseDouble(said.group(1));
    double fails = estimate / 2;
    double suffices = 2 * estimate;
    while (suffices > PRECISION * fails) {
      double heap = Math.sqrt(fails * suffices);
      if (new Contestants("env", "JAVA_OPTS=-Xmx" + Math.round(heap * 1e6 / (1 << 20)) + "m")
          .succeeds(arguments)) {
        suffices = heap;
      } else {
        fails = heap;
      }
    }
    return new double[] {estimate, suffices};
  }
}
