package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files that users of the releases c26a5ab and f7bf478 have stored. They stay as they are, and must
 * keep working.
 */
@Timeout(180)
class CompatibilityTest {
  private static final Path STORED =
      Path.of("src/test/resources/dev/solenoid/cli/format-1").toAbsolutePath();

  private static final Path LATER = STORED.resolveSibling("release-f7bf478");

  /** The figures that belong to the flow, and not to the way that it was solved. */
  private static final String FLOW =
      "/(format|mesh|unknowns|ranks|dissipation|boundaries|probes|stream_function|regions|permeability/(tensor|porosity)).*";

  /** Release f7bf478 counted the momentum that leaves through an outlet as shear. */
  private static final String CORRECTED = "/boundaries/xmax/.*_shear_stress";

  @TempDir Path folder;

  @Test
  void everyKeyOfACaseIsReadAndEveryKeyOfTheSummaryIsWritten() throws IOException {
    JsonNode stored = new ObjectMapper().readTree(STORED.resolve("summary.json").toFile());
    assertKept("", stored, Run.of(STORED.resolve("every-key.toml"), folder, 2).solved());
  }

  @Test
  void theVorticitysErrorIsStillWritten() throws IOException {
    JsonNode stored = new ObjectMapper().readTree(STORED.resolve("summary-3d.json").toFile());
    assertKept("", stored, Run.of(STORED.resolve("order-1-3d.toml"), folder, 1).solved());
  }

  @ParameterizedTest
  @CsvSource({"run,inertia", "run,periodic", "permeability,cell"})
  void theKeysOfTheSecondReleaseAreKept(String command, String name) throws IOException {
    JsonNode stored = new ObjectMapper().readTree(LATER.resolve(name + ".json").toFile());
    String file = LATER.resolve(name + ".toml").toString();
    assertKept(
        "", stored, Run.command(folder, command, file, "--ranks=2", "--out=" + folder).solved());
  }

  private static void assertKept(String key, JsonNode stored, JsonNode found) {
    assertEquals(stored.getNodeType(), found.getNodeType(), key);
    assertEquals(stored.isIntegralNumber(), found.isIntegralNumber(), key);
    if (stored.isObject()) {
      stored
          .fieldNames()
          .forEachRemaining(
              name -> assertKept(key + "/" + name, stored.get(name), found.path(name)));
    } else if (stored.isArray()) {
      int entries = key.endsWith("/history") ? 1 : stored.size();
      for (int i = 0; i < entries; i++) {
        assertKept(key + "/" + i, stored.get(i), found.path(i));
      }
    } else if (key.matches(FLOW) && !key.matches(CORRECTED)) {
      assertEquals(stored.asDouble(), found.asDouble(), 1e-5, key);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"local", "batch", "machines"})
  void aFinishedExperimentIsCollected(String name) throws IOException {
    restore(name);
    Run run = scale(name);
    List<String> rows = Files.readAllLines(STORED.resolve("stored/" + name + "/results.csv"));
    assertEquals(rows.size() - 1, kept(run), run.err());
    assertEquals(rows, Files.readAllLines(folder.resolve("results.csv")));
  }

  @Test
  void anInterruptedExperimentIsResumed() throws IOException {
    restore("local");
    Files.delete(folder.resolve("points/fast-2-b3367c71eca6/summary.json"));
    Run run = scale("local");
    assertEquals(2, kept(run), run.err());
    assertTrue(Files.exists(folder.resolve("points/fast-2-b3367c71eca6/summary.json")));
  }

  @ParameterizedTest
  @CsvSource({"format-1/EveryCall.java", "release-f7bf478/AddedCalls.java"})
  void aProgramForTheApiCompilesAndRuns(String name) throws Exception {
    Path program = STORED.resolveSibling(name);
    Path argument = program.startsWith(LATER) ? folder : STORED.resolve("square.vol");
    Shell shell =
        Shell.run(
            folder, "\"$JAVA\" -XX:TieredStopAtLevel=1 '%s' '%s'".formatted(program, argument));
    assertEquals(0, shell.status(), shell.output());
    assertTrue(shell.output().endsWith("All calls work.\n"), shell.output());
  }

  private Run scale(String name) {
    String experiment = STORED.resolve(name + ".toml").toString();
    Run run = Run.command(folder, "scale", experiment, "--out", folder.toString());
    assertEquals(0, run.status(), run.err());
    return run;
  }

  private static long kept(Run run) {
    return run.err().lines().filter(line -> line.endsWith("kept from an earlier run")).count();
  }

  private void restore(String name) throws IOException {
    Path results = STORED.resolve("stored").resolve(name);
    try (Stream<Path> files = Files.walk(results.resolve("points"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(results.relativize(file)));
      }
    }
  }
}
