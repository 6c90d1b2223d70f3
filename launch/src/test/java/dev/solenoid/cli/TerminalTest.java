package dev.solenoid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The progress bar, the help, the version and completion. */
class TerminalTest {
  @TempDir Path folder;

  @Test
  void theBarCountsPowersOfTenAndIsFullOnlyAtTheTolerance() {
    ProgressBar bar = new ProgressBar(System.err, 1e-8);
    assertEquals(
        "solve    [############............]  50%  iteration  12  residual 9.90e-05",
        bar.text(12, 9.9e-5));
    for (double residual : new double[] {1, 30, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertTrue(bar.text(1, residual).contains(".]   0%"));
    }
    assertTrue(bar.text(1, Math.nextUp(1e-8)).contains("#.]  99%"));
    assertTrue(bar.text(1, 0).contains("#] 100%"));
  }

  @Test
  void aTerminalGetsABarThatIsErasedAndALogGetsPlainLines() {
    String log = progress();
    assertTrue(log.contains("solve    iteration"), log);
    assertFalse(log.contains("\r") || log.contains("\033"), log);
    System.setProperty("solenoid.terminal", "true");
    try {
      String screen = progress();
      assertTrue(screen.contains("solve    ["), screen);
      assertTrue(screen.contains("\r\033[Ksolved "), screen);
      assertFalse(progress("--quiet").contains("\033"));
    } finally {
      System.clearProperty("solenoid.terminal");
    }
  }

  @Test
  void helpHasExamplesAndTheVersionNamesJava() {
    Run help = Run.command(folder, "--help");
    assertEquals(0, help.status());
    assertTrue(help.out().contains("Examples:\n  solenoid run "), help.out());
    Run version = Run.command(folder, "--version");
    assertEquals(0, version.status());
    assertTrue(version.out().matches("solenoid .+\nJava \\d+.*\n"), version.out());
  }

  @Test
  void bashCompletesFlagsAndTheirValues() throws Exception {
    assertEquals("--launcher\n", completed("solenoid run --la"));
    assertEquals("multicore\n", completed("solenoid run --launcher mu"));
  }

  private String completed(String line) throws Exception {
    Files.writeString(folder.resolve("script"), Run.command(folder, "completion").out());
    String tab =
        "source ./script; COMP_LINE=$0; COMP_WORDS=($0); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
            + " _complete_solenoid; echo ${COMPREPLY[@]}";
    Process bash = new ProcessBuilder("bash", "-c", tab, line).directory(folder.toFile()).start();
    return new String(bash.getInputStream().readAllBytes(), UTF_8);
  }

  private String progress(String... flags) {
    Run run = Run.of(Run.MESHES.resolve("cavity.toml"), folder, 2, flags);
    assertEquals(0, run.status(), run.err());
    return run.err();
  }
}
