package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.InputException;
import dev.solenoid.results.OutputLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Only one run at a time writes to a folder. */
@Timeout(120)
class OutputLockTest {
  private static final String LOCK = ".solenoid.lock";

  @TempDir Path directory;
  private Path caseFile;
  private Path folder;

  @BeforeEach
  void writeCase() throws IOException {
    folder = directory.resolve("results/out");
    caseFile =
        Files.writeString(
            directory.resolve("case.toml"),
            """
            mesh = { box = [2, 2] }
            fluid = { viscosity = 1, force = ["y", 0] }
            boundary."*".type = "wall"
            output = { fields = false, report = false }
            """);
  }

  @Test
  void aRefusalInThisJvmLeavesTheLockForOtherProcesses() throws Exception {
    try (OutputLock first = new OutputLock()) {
      first.take(folder, Map.of());
      Run second = Run.of(caseFile, Files.createSymbolicLink(directory.resolve("link"), folder), 2);
      assertEquals(2, second.status(), second.err());
      assertEquals(1, second.err().lines().count(), second.err());

      Shell third =
          Shell.run(
              directory,
              "PMI_RANK=1 \"$JAVA\" -XX:TieredStopAtLevel=1 dev.solenoid.cli.Main"
                  + " run case.toml --out results/out --ranks 2");
      assertEquals(2, third.status(), third.output());
      assertTrue(third.output().matches("another run .*--launcher mpi.*\n"), third.output());
      assertEquals(List.of(LOCK), names());
    }
    Run.of(caseFile, folder, 2).solved();
    assertEquals(List.of("summary.json"), names());
  }

  @Test
  void theLockLastsWhileARunWritesAndDiesWithIt() throws Exception {
    try (PausedRun first =
        new PausedRun(
            List.of("run", caseFile.toString(), "--out=" + folder, "--ranks=1"), Map.of())) {
      while (!Files.exists(folder.resolve("summary.json"))) {
        assertTrue(first.advance());
        if (Files.exists(folder)) {
          List<String> before = names();
          Run second = Run.of(caseFile, folder, 1);
          assertEquals(2, second.status(), second.err());
          assertEquals(before, names());
        }
      }
    }
    assertTrue(names().contains(LOCK));
    Run.of(caseFile, folder, 1).solved();
    assertEquals(List.of("summary.json"), names());
  }

  @Test
  void aFaultLeavesNoFolder() {
    assertEquals(2, Run.of(caseFile, folder, 2, "--set", "boundary.nowhere.type=wall").status());
    assertFalse(Files.exists(directory.resolve("results")));
  }

  @Test
  void goesOnWhereNoLockCanBeHad() throws IOException {
    Files.createDirectories(folder.resolve(LOCK));
    Run.of(caseFile, folder, 1).solved();
    assertEquals(List.of(LOCK, "summary.json"), names());
  }

  @ParameterizedTest
  @CsvSource({
    "OMPI_COMM_WORLD_RANK, 1, true",
    "PALS_RANKID, 0, true",
    "SLURM_STEP_ID, 0, true",
    "SLURM_STEP_ID, 4294967290, false",
    "SLURM_PROCID, 0, false"
  })
  void namesTheLauncherOnlyToTasks(String name, String value, boolean named) {
    try (OutputLock first = new OutputLock();
        OutputLock second = new OutputLock()) {
      first.take(folder, Map.of());
      InputException refusal =
          assertThrows(InputException.class, () -> second.take(folder, Map.of(name, value)));
      assertEquals(named, String.valueOf(refusal.getMessage()).contains("--launcher mpi"));
    }
  }

  private List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
