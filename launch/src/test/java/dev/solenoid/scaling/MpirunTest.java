package dev.solenoid.scaling;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class MpirunTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"--bind-to", "--cpu-bind"})
  void scaleAndThePbsJobUnbindByTheFlagThatTheStarterKnows(String flag) throws Exception {
    Path mpirun =
        standIn("mpirun", "[ \"$1\" = --help ] && echo '  " + flag + " HOW' || echo \"$@\"");
    assertEquals(mpirun + " " + flag + " none", Mpirun.unbound(mpirun.toString()));

    standIn("solenoid", "");
    String job =
        Files.readString(Path.of("../cluster-configs/pbs-mpi.sh"))
            .replace("{{root}}", ".")
            .replace("{{log}}", "log")
            .replace("{{tasks}}", "4");
    ProcessBuilder builder = new ProcessBuilder("bash", "-c", job).directory(folder.toFile());
    builder.environment().put("PATH", folder + File.pathSeparator + System.getenv("PATH"));
    assertEquals(0, builder.start().waitFor());
    String log = Files.readString(folder.resolve("log"));
    assertTrue(log.startsWith(flag + " none -n 4 ./solenoid run "), log);
  }

  private Path standIn(String name, String body) throws IOException {
    Path file = Files.writeString(folder.resolve(name), "#!/bin/sh\n" + body + "\n");
    assertTrue(file.toFile().setExecutable(true));
    return file;
  }
}
