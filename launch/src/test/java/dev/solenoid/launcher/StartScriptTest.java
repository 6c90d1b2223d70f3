package dev.solenoid.launcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The start script in a small copy of the repository, with stand-ins for Maven and Java. */
@Timeout(60)
class StartScriptTest {
  private Path home;
  private Path root;

  @BeforeEach
  void layOut(@TempDir Path temporary) throws IOException {
    home = temporary;
    root = home.resolve("a repository");
    Files.createDirectories(root.resolve("launch/src/main"));
    Files.createDirectories(home.resolve("bin"));
    for (String file :
        List.of(
            "solenoid",
            "pom.xml",
            "launch/java.sh",
            "launch/tasks.sh",
            "launch/limits.sh",
            "launch/heap.sh",
            "launch/pom.xml")) {
      Files.copy(Path.of("..", file), root.resolve(file), StandardCopyOption.COPY_ATTRIBUTES);
    }
    Files.createSymbolicLink(home.resolve("link"), Path.of("a repository/solenoid"));
    standIn("mvn", "echo build >>builds; sleep 0.3; touch launch/target/solenoid.jar");
    standIn(
        "java", "echo 'WARNING: Using incubator modules: x' >&2; printf '%s\\n' \"$@\"; exit 3");
  }

  @Test
  void twoAtOnceBuildOnceAndAChangeBuildsAgain() throws Exception {
    Process first = start("");
    Process second = start("");
    assertEquals(3, first.waitFor());
    assertEquals(3, second.waitFor());
    assertEquals(1, Files.readAllLines(root.resolve("builds")).size());
    Files.setLastModifiedTime(root.resolve("launch/target/solenoid.jar"), FileTime.fromMillis(0));
    assertEquals(3, start("").waitFor());
    assertEquals(2, Files.readAllLines(root.resolve("builds")).size());
  }

  @Test
  void argumentsAndTheChosenCollectorReachJava() throws Exception {
    String plain = output(start(""));
    assertTrue(plain.contains("-XX:+UseSerialGC\n"), plain);
    assertTrue(plain.endsWith("run\nmy case.toml\n"), plain);
    assertFalse(plain.contains("WARNING"), plain);
    String tuned = output(start("-XX:+UseG1GC -Xmx1g"));
    assertTrue(tuned.contains("-XX:+UseG1GC\n-Xmx1g\n"), tuned);
    assertFalse(tuned.contains("UseSerialGC"), tuned);
  }

  @Test
  void aFailedBuildIsNeverRun() throws Exception {
    standIn("mvn", "touch launch/target/solenoid.jar; echo '[ERROR] no good'; exit 1");
    for (int attempt = 0; attempt < 2; attempt++) {
      Process process = start("");
      assertTrue(output(process).endsWith("[ERROR] no good\n"));
      assertEquals(1, process.waitFor());
    }
  }

  @Test
  void everyInheritedDescriptorReachesJava() throws Exception {
    String numbers = "3 4 5 6 7 8 9 10 11 12 62 63 255";
    // An earlier Java makes the class archive.
    standIn(
        "java",
        "case $* in *cli.Main*) ;; *) exit ;; esac; exec bash -c 'for n in "
            + numbers
            + "; do echo $n >&$n; done'");
    String open = "for n in " + numbers + "; do eval \"exec $n>file-$n\"; done; exec ./link run";
    Process process = start(Map.of(), "bash", "-c", open);
    assertEquals("Building Solenoid...\n", output(process));
    for (String number : numbers.split(" ", -1)) {
      assertEquals(number + "\n", Files.readString(home.resolve("file-" + number)));
    }
  }

  @Test
  void onlyMpiPreloadsLibjsigAndAfterTheUsersLibraries() throws Exception {
    assumeTrue(System.getProperty("os.name").equals("Linux"), "needs Linux");
    standIn("java", "echo \"$LD_PRELOAD\"");
    Map<String, String> own = Map.of("LD_PRELOAD", "libm.so.6");
    String withoutLibjsig = output(start(own, "./link", "run", "--launcher", "mpi"));
    assertEquals("Building Solenoid...\nlibm.so.6\n", withoutLibjsig);

    Path library = Files.createDirectory(home.resolve("lib")).resolve("libjsig.so");
    Files.copy(Path.of(System.getProperty("java.home"), "lib", "libjsig.so"), library);
    assertEquals("libm.so.6\n", output(start(own, "./link", "run", "--launcher", "threads")));
    String both = output(start(own, "./link", "run", "--launcher=MPI")).strip();
    assertTrue(both.startsWith("libm.so.6:"), both);
    assertTrue(Files.isSameFile(library, Path.of(both.substring(both.indexOf(':') + 1))), both);
  }

  private void standIn(String name, String body) throws IOException {
    Path file = Files.writeString(home.resolve("bin").resolve(name), "#!/bin/sh\n" + body + "\n");
    assertTrue(file.toFile().setExecutable(true));
  }

  private Process start(String javaOptions) throws IOException {
    return start(Map.of("JAVA_OPTS", javaOptions), "./link", "run", "my case.toml");
  }

  private Process start(Map<String, String> environment, String... command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
    builder.environment().clear();
    builder
        .environment()
        .put("PATH", home.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
    builder.environment().putAll(environment);
    return builder.start();
  }

  private static String output(Process process) throws IOException {
    return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }
}
