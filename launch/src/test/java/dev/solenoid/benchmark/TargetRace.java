package dev.solenoid.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The time to a stated accuracy at sharp edges, against OpenFOAM and against the last mesh alone.
 */
final class TargetRace {
  private static final Path CUBE = Path.of("meshes/cube-in-duct.toml");
  private static final double DRAG = 21.027;
  private static final Pattern PEER = Pattern.compile("\\(([-+.\\d]+)%\\).* and ([.\\d]+) s");

  private TargetRace() {}

  /** Our seconds are whole processes. All runs are pinned to one core, and take turns. */
  static void run(int repeats) throws IOException, InterruptedException {
    Contestants pinned = new Contestants("taskset", "--cpu-list", "0");
    boolean hasPeer = Files.isDirectory(Path.of("/usr/share/openfoam"));
    double[][] seconds = new double[3][repeats];
    Samples runs = new Samples();
    String peerError = "";
    for (int round = 0; round < repeats; round++) {
      long start = System.nanoTime();
      runs.add(pinned.solenoid(CUBE, "--ranks=1"));
      long middle = System.nanoTime();
      pinned.solenoid(
          CUBE,
          "--ranks=1",
          "--target=0",
          "--estimate",
          "--mesh=launch/target/benchmark/adapted.msh");
      seconds[0][round] = (middle - start) / 1e9;
      seconds[1][round] = (System.nanoTime() - middle) / 1e9;
      Matcher peer = PEER.matcher(hasPeer ? pinned.script("openfoam_cube.py", "16", "10") : "");
      if (peer.find()) {
        peerError = peer.group(1);
        seconds[2][round] = Double.parseDouble(peer.group(2));
      }
    }
    Benchmark.header("the drag on a cube", "error", "s", "least s", "most s");
    String error =
        String.format(
            Locale.ROOT, "%+.3f", 100 * (runs.median("/boundaries/cube/force/0") / DRAG - 1));
    row("Solenoid, all rounds", error, seconds[0]);
    row(
        String.format(
            Locale.ROOT,
            "Solenoid, the last %,.0f cells with --estimate",
            runs.median("/mesh/cells")),
        error,
        seconds[1]);
    if (hasPeer) {
      row("OpenFOAM", peerError, seconds[2]);
      Benchmark.print("%nAll rounds over OpenFOAM: %s", Samples.ratio(seconds[0], seconds[2]));
    } else {
      Benchmark.print("OpenFOAM is skipped: it needs Debian's openfoam.");
    }
    Benchmark.print("All rounds over the last mesh: %s", Samples.ratio(seconds[0], seconds[1]));
  }

  private static void row(String name, String error, double[] seconds) {
    DoubleSummaryStatistics range = Arrays.stream(seconds).summaryStatistics();
    Benchmark.print(
        "| %s | %s%% | %.1f | %.1f | %.1f |",
        name, error, Samples.median(seconds), range.getMin(), range.getMax());
  }
}
