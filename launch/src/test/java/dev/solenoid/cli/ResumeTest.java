package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.solenoid.fault.Wording;
import dev.solenoid.output.Checkpoint;
import dev.solenoid.parallel.ThreadRanks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A run in time that is stopped, in any way, and goes on from its checkpoint. */
@Timeout(240)
class ResumeTest {
  private static final Path STORED = Path.of("src/test/resources/dev/solenoid/cli/checkpoint-1");

  @TempDir Path directory;
  private Path caseFile;
  private Path folder;

  @BeforeEach
  void copyTheCase() throws IOException {
    caseFile = Files.copy(STORED.resolve("case.toml"), directory.resolve("case.toml"));
    Files.copy(STORED.resolve("pulse.csv"), directory.resolve("pulse.csv"));
    folder = directory.resolve("out");
  }

  private Run unbroken(String... flags) throws IOException {
    Run run = Run.of(caseFile, directory.resolve("unbroken"), 1, flags);
    run.solved();
    return run;
  }

  private static void assertSameRun(Run expected, Run found) throws IOException {
    JsonNode summary = found.solved();
    Rows rows = Rows.of(found.folder());
    assertEquals(summary.requiredAt("/time/steps").asInt(), rows.rows().size());
    assertArrayEquals(Rows.of(expected.folder()).column("t"), rows.column("t"));
    for (String name :
        List.of("boundaries.ymin.force.x", "boundaries.xmax.mean_pressure", "mesh_error")) {
      double tolerance = 1e-4 * Rows.of(expected.folder()).distance(name, 0, t -> 0);
      assertArrayEquals(
          Rows.of(expected.folder()).column(name), rows.column(name), tolerance, name);
      for (String key : List.of("min", "max", "mean")) {
        assertEquals(
            Rows.statistic(expected.summary(), name, key),
            Rows.statistic(summary, name, key),
            tolerance,
            name);
      }
    }
    String list = Files.readString(found.folder().resolve("solution.pvd"));
    assertEquals(Files.readString(expected.folder().resolve("solution.pvd")), list);
  }

  /** That file is of the release which first had checkpoints, and stays as it is. */
  @Test
  void aStoredCheckpointGoesOnToALaterEnd() throws IOException {
    Files.createDirectory(folder);
    for (String name : List.of("checkpoint.bin", "history.csv")) {
      Files.copy(STORED.resolve(name), folder.resolve(name));
    }
    assertSameRun(
        unbroken("--set=time.end=0.8"),
        Run.of(caseFile, folder, 3, "--resume", "--set=time.end=0.8"));
  }

  @Test
  void aFinishedRunGivesItsResultsAgain() throws IOException {
    Run.of(caseFile, folder, 2).solved();
    Files.delete(folder.resolve("summary.json"));
    Run again = Run.of(caseFile, folder, 20, "--resume");
    Run expected = unbroken();
    assertSameRun(expected, again);
    assertEquals(
        expected.summary().requiredAt("/boundaries/ymin/force/0").asDouble(),
        again.summary().requiredAt("/boundaries/ymin/force/0").asDouble(),
        1e-5);
  }

  /**
   * Each stop is before a write, a rename or a removal, and the copy is what a kill there leaves.
   */
  @Test
  void aKillAtAnyMomentLosesAndDoublesNoRow() throws Exception {
    Run expected = unbroken();
    Random random = new Random(6);
    int resumed = 0;
    try (PausedRun run =
        new PausedRun(
            List.of("run", caseFile.toString(), "--out=" + folder, "--ranks=1"),
            Map.of("SOLENOID_CHECKPOINT_SECONDS", "0"))) {
      for (int stop = 0; run.advance(); stop++) {
        if (Files.exists(folder.resolve("checkpoint.bin"))
            && random.nextInt(resumed < 2 ? 3 : 40) == 0) {
          Path copy = directory.resolve("copy-" + stop);
          try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
              Files.copy(file, copy.resolve(folder.relativize(file)));
            }
          }
          assertSameRun(expected, Run.of(caseFile, copy, 1 + resumed++ % 4, "--resume"));
        }
      }
      assertEquals(0, run.status());
    }
    assertTrue(resumed >= 5, resumed + " kills");
  }

  @ParameterizedTest
  @CsvSource({"TERM,143,threads", "INT,130,threads", "TERM,143,niodev"})
  void aSignalKeepsItsStatusAndLeavesACheckpoint(String signal, int status, String launcher)
      throws Exception {
    String fetch = "'" + Path.of("fetch-mpj").toAbsolutePath() + "'";
    assumeTrue(
        launcher.equals("threads") || Shell.run(directory, fetch).status() == 0,
        "needs MPJ Express");
    Shell shell =
        Shell.run(
            directory,
            """
        set -m
        [[ %1$s == threads ]] || export MPJ_HOME=$(%3$s)
        "$JAVA" -XX:TieredStopAtLevel=1 dev.solenoid.cli.Main run case.toml --out out --ranks 2 --launcher %1$s --set time.end=1e4 &
        until [[ -f out/history.csv && $(wc -l <out/history.csv) -gt 4 ]]; do kill -0 $!; sleep 0.05; done
        kill -%2$s $!
        wait $!
        """
                .formatted(launcher, signal, fetch));
    assertEquals(status, shell.status(), shell.output());
    assertTrue(shell.output().contains("--resume"), shell.output());

    Run refused = Run.of(caseFile, folder, 1);
    assertEquals(2, refused.status());
    assertTrue(refused.err().contains("--overwrite"), refused.err());
    double[] times = Rows.of(folder).column("t");
    String end = "--set=time.end=" + (Math.ceil(times[times.length - 1] * 5) + 1) / 5;
    Run resumed = Run.of(caseFile, folder, 3, "--resume", end);
    assertTrue(
        resumed.err().contains("resumed  at t = " + Wording.number(times[times.length - 1])),
        resumed.err());
    assertSameRun(unbroken(end), resumed);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --set=fluid.viscosity=0.2 | in fluid.viscosity.
      --order=3                 | in method.order.
      --set=time.end=0.35       | the checkpoint is at t = 0.4
      --overwrite               | contradict
      --out=nowhere             | has no checkpoint
      pulse.csv                 | in tables.pulse.file.
      out/history.csv           | history.csv has been changed
      out/checkpoint.bin        | is damaged
      """)
  void anyOtherChangeIsRefusedByName(String change, String message) throws IOException {
    Run.of(caseFile, folder, 1).solved();
    if (!change.startsWith("--")) {
      byte[] bytes = Files.readAllBytes(directory.resolve(change));
      bytes[bytes.length - 2] ^= 1;
      Files.write(directory.resolve(change), bytes);
    }
    Run run = Run.of(caseFile, folder, 2, "--resume", change.startsWith("--") ? change : "--quiet");
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(message), run.err());
  }

  @Test
  void aFaultInTheFirstVelocityLosesNothing() throws IOException {
    Run finished = Run.of(caseFile, folder, 1);
    assertEquals(2, Run.of(caseFile, folder, 2, "--set=time.initial=['sqrt(x - 1)', 0]").status());
    assertSameRun(unbroken(), finished);
  }

  @Test
  void anExtendedRunIsUnfinishedAtOnce() throws Exception {
    Run.of(caseFile, folder, 1).solved();
    long length = Files.size(folder.resolve("history.csv"));
    try (PausedRun run =
        new PausedRun(
            List.of(
                "run",
                caseFile.toString(),
                "--out=" + folder,
                "--ranks=1",
                "--resume",
                "--set=time.end=1"),
            Map.of())) {
      while (Files.size(folder.resolve("history.csv")) == length) {
        assertTrue(run.advance());
      }
      assertFalse(new Checkpoint(ThreadRanks.run(1, c -> c).get(0), folder).header().isOver());
      assertFalse(Files.exists(folder.resolve("summary.json")));
    }
  }

  @Test
  void aSteadyRunLeavesNothingOfAnEarlierOneInTime() throws IOException {
    Run.of(caseFile, folder, 1).solved();
    Run.of(Run.MESHES.resolve("step.toml"), folder, 1).solved();
    for (String name : List.of("history.csv", "checkpoint.bin", "solution.pvd", "fields")) {
      assertFalse(Files.exists(folder.resolve(name)), name);
    }
  }
}
