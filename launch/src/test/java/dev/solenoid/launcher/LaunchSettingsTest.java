package dev.solenoid.launcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LaunchSettingsTest {
  @Test
  void jvmsShareTheHeapAndKeepTheTuning() {
    List<String> parent =
        List.of(
            "-XX:MaxRAMPercentage=80",
            "--add-modules=jdk.incubator.vector",
            "-agentlib:jdwp=server=y",
            "-XX:SharedArchiveFile=solenoid.jsa",
            "-XX:CompilerDirectivesFile=compiler.json",
            "-XX:+UseParallelGC",
            "-XX:MaxRAMPercentage=60");
    assertEquals(
        List.of(
            "--add-modules=jdk.incubator.vector",
            "-XX:+UseParallelGC",
            "-XX:MaxRAMPercentage=15.0"),
        JvmFlags.inherit(parent, 4));
  }

  @Test
  void aMachinesFileMayHaveComments(@TempDir Path directory) throws IOException {
    Path file = directory.resolve("machines");
    Files.writeString(file, "# two hosts\r\n127.0.0.1 # first\n\n  127.0.0.2\n");
    Machines machines = Machines.read(file);
    assertEquals(2, machines.hosts().size());
    assertEquals(3, machines.ranksPerHost(5));
    assertTrue(machines.areAllLoopback());
  }

  @ParameterizedTest
  @CsvSource({
    "'# none', ': no hosts'",
    "127.0.0.1|127.0.0.1, ':2: \"127.0.0.1\" is listed twice'",
    "127.0.0.1 slots=4, ':1: expected one host'"
  })
  void aBadMachinesFileIsNamed(String text, String message, @TempDir Path directory)
      throws IOException {
    Path file = Files.writeString(directory.resolve("machines"), text.replace('|', '\n'));
    String actual = assertThrows(InputException.class, () -> Machines.read(file)).getMessage();
    assertTrue(actual.startsWith(file + message), actual);
  }
}
