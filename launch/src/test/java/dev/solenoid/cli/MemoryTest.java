package dev.solenoid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code check} and the guard know of memory. The benchmark compares that with real heaps. */
@Timeout(120)
class MemoryTest {
  private static final Path FAULTS = Path.of("src/test/resources/dev/solenoid/faults");

  @TempDir Path folder;

  private int megabytes(Path file, String... flags) {
    Run check =
        Run.command(
            folder,
            Stream.concat(Stream.of("check", file.toString()), Stream.of(flags))
                .toArray(String[]::new));
    Matcher memory = Pattern.compile("at least (\\d+) MB").matcher(check.out());
    assertTrue(memory.find(), check.out() + check.err());
    return Integer.parseInt(memory.group(1));
  }

  /** Runs a case in a JVM of its own, and returns its status and its errors. */
  private String runInHeap(int megabytes, Path file, String... flags)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx" + megabytes + "m", "-cp", System.getProperty("java.class.path")));
    command.addAll(
        List.of(Main.class.getName(), "run", file.toString(), "--out=" + folder, "--ranks=2"));
    command.addAll(List.of(flags));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    return process.waitFor() + " " + said;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void theEstimateKnowsOfInertiaAndClusters(int ranks) {
    Path file = FAULTS.resolve("memory-layers/case.toml");
    int all = megabytes(file, "--ranks=" + ranks);
    assertTrue(all >= 260 && all <= 350, all + " MB");
    assertTrue(megabytes(file, "--set=solver.patches=false") < all / 2);
    assertTrue(megabytes(file, "--set=fluid.density=0") < all / 2);
  }

  /** 20,000 triangles at order 3 have 36 points each, which take 5.8 MB. */
  @Test
  void theEstimateKnowsOfCoefficientsAtPoints() {
    Path file = Run.MESHES.resolve("graded-couette.toml");
    String mesh = "--set=mesh.box=[100,100]";
    int more = megabytes(file, mesh) - megabytes(file, mesh, "--set=method.pointwise=false");
    assertTrue(more == 5 || more == 6, more + " MB");
  }

  @Test
  void aSolveWhoseClustersDoNotFitIsRefused() throws IOException, InterruptedException {
    String said = runInHeap(200, FAULTS.resolve("memory-layers/case.toml"));
    assertTrue(said.startsWith("2 ") && said.contains("2,400 cells need at least"), said);
  }

  @Test
  void aLineThatDoesNotFitIsRefusedByName() throws IOException, InterruptedException {
    Path file = FAULTS.resolve("line-memory/case.toml");
    String said = runInHeap(64, file);
    assertTrue(said.startsWith("2 ") && said.contains("output.lines.a has 1,000,000 points"), said);
    assertFalse(said.contains("set-up"), said);
    String fewer = runInHeap(64, file, "--set=output.lines.a.points=50000");
    assertTrue(fewer.startsWith("0 "), fewer);
  }
}
