package dev.solenoid.scaling;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProcessesTest {
  @Test
  void aFailureQuotesTheProgramAndNotTheJvm(@TempDir Path folder) throws InterruptedException {
    Path log = folder.resolve("run.log");
    String lines =
        "1 compiler directives added\\nWARNING: Using incubator modules\\nno such boundary\\n";
    assertEquals(
        Optional.of("no such boundary (exit status 2; see " + log + ")"),
        Processes.run(new ProcessBuilder("sh", "-c", "printf '" + lines + "'; exit 2"), log));
  }
}
