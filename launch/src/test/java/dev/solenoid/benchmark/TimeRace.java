package dev.solenoid.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The time to the greatest drag and lift of a cylinder that sheds vortices, against OpenFOAM. */
final class TimeRace {
  // The coefficients of John (2004), which are 20 times the force.
  private static final double DRAG = 2.950921575;
  private static final double LIFT = 0.47795;
  private static final Pattern PEER =
      Pattern.compile("\\(([-+.\\d]+)%\\).*\\(([-+.\\d]+)%\\); ([.\\d]+) s");

  private TimeRace() {}

  /** Our seconds are whole processes. All runs are pinned to one core, and take turns. */
  static void run(int repeats) throws IOException, InterruptedException {
    Contestants pinned = new Contestants("taskset", "--cpu-list", "0");
    boolean hasPeer = Files.isDirectory(Path.of("/usr/share/openfoam"));
    Samples runs = new Samples();
    double[] seconds = new double[repeats];
    String errors = "";
    for (int round = 0; round < repeats; round++) {
      runs.add(pinned.solenoid(Path.of("meshes/shedding.toml"), "--ranks=1", "--overwrite"));
      Matcher peer = PEER.matcher(hasPeer ? pinned.script("openfoam_unsteady.py", "48") : "");
      if (peer.find()) {
        errors = peer.group(1) + "% | " + peer.group(2) + "%";
        seconds[round] = Double.parseDouble(peer.group(3));
      }
    }
    Benchmark.header("2D-3", "error in the drag", "in the lift", "s");
    Benchmark.print(
        "| Solenoid | %+.3f%% | %+.2f%% | %.1f |",
        error(runs, "x", DRAG), error(runs, "y", LIFT), runs.median("/process"));
    if (hasPeer) {
      Benchmark.print("| OpenFOAM | %s | %.1f |", errors, Samples.median(seconds));
      Benchmark.print("%nOurs over theirs: %s", Samples.ratio(runs.sums("/process"), seconds));
    } else {
      Benchmark.print("OpenFOAM is skipped: it needs Debian's openfoam.");
    }
  }

  private static double error(Samples runs, String axis, double truth) {
    return 100
        * (20 * runs.median("/statistics/boundaries.cylinder.force." + axis + "/max") / truth - 1);
  }
}
