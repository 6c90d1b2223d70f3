package dev.solenoid.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What a short run costs: the start of a process, and each further load on one set-up. */
final class ShortRuns {
  private static final String OUT = "--out=launch/target/benchmark/short";

  /** Twelve cells, in the keys of the first release. */
  private static final String STEP =
      """
      mesh = "../../../meshes/step.msh"
      fluid.viscosity = 1
      boundary.inlet = { type = "pressure", value = 1 }
      boundary.outlet = { type = "pressure", value = 0 }
      boundary.wall.type = "wall"
      """;

  private ShortRuns() {}

  /**
   * Whole processes on one core, beside those of the start script that {@code SOLENOID_BASELINE}
   * names, if any.
   */
  static void start(int repeats) throws IOException, InterruptedException {
    Contestants pinned = new Contestants("taskset", "--cpu-list", "0");
    String baseline = System.getenv("SOLENOID_BASELINE");
    String step =
        Files.writeString(
                Files.createDirectories(Path.of("launch/target/benchmark")).resolve("step.toml"),
                STEP)
            .toString();

    Benchmark.header("command", "s", "the baseline's s", "ratio");
    for (List<String> arguments :
        List.of(
            List.of("--version"),
            List.of("run", step, OUT),
            List.of("run", step, OUT, "--set=output.report=false"))) {
      double[] ours = new double[repeats];
      double[] theirs = new double[repeats];
      for (int round = 0; round < repeats; round++) {
        ours[round] = pinned.seconds("./solenoid", arguments);
        theirs[round] = baseline == null ? Double.NaN : pinned.seconds(baseline, arguments);
      }
      Benchmark.print(
          "| %s | %.2f | %.2f | %s |",
          String.join(" ", arguments),
          Samples.median(ours),
          Samples.median(theirs),
          Samples.ratio(ours, theirs));
    }
  }

  /** The six motions of a sphere, beside its first alone. */
  static void mobility(int repeats) throws IOException, InterruptedException {
    Contestants contestants = new Contestants();
    Path bead = Path.of("meshes/bead.toml");
    Samples one = new Samples();
    Samples six = new Samples();
    for (int round = 0; round < repeats; round++) {
      one.add(
          contestants.solenoid(
              bead, "--ranks=1", "--set=boundary.bead={type='velocity',value=[1,0,0]}"));
      six.add(
          contestants.solenoid(
              List.of("./solenoid", "mobility"), bead, "--ranks=1", "--body=bead"));
    }
    Benchmark.header("phases", "s for one motion", "s for six", "ratio");
    for (String[] phases :
        new String[][] {{"/seconds/solve"}, {"/seconds/setup", "/seconds/solve"}}) {
      Benchmark.print(
          "| %s | %.2f | %.2f | %s |",
          String.join(" ", phases),
          Samples.median(one.sums(phases)),
          Samples.median(six.sums(phases)),
          Samples.ratio(six.sums(phases), one.sums(phases)));
    }
  }
}
