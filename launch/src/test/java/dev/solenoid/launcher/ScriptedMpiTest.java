package dev.solenoid.launcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs over MPI that depend on how launch/java.sh starts the JVM. */
@Timeout(180)
class ScriptedMpiTest {
  private static final Path REPOSITORY = Path.of("..").toAbsolutePath();
  private static final Path JDK = Path.of(System.getProperty("java.home"));
  private static final int STATUS_OF_THE_HANDLER = 99;

  /** The real jar is made after the tests, so the class path stands for it. */
  private static final String TASK =
      """
      set -euo pipefail
      # As a container's wrapper does.
      if [[ -n ${PMI_FD:-} && $PMI_FD != 3 ]]; then
        eval "exec 3<&$PMI_FD $PMI_FD<&-"
        PMI_FD=3
      fi
      source "$1/launch/java.sh"
      find_java
      run_jar "$2" run "$1/meshes/cavity.toml" --set 'mesh.box=[4,4]' --set output.report=false \\
        --out results --launcher mpi "${@:3}"
      """;

  private final Map<String, String> environment = new HashMap<>();
  private final List<Process> started = new ArrayList<>();
  private Path directory;

  private record Outcome(int status, String err) {}

  @BeforeEach
  void prepare(@TempDir Path temporary) {
    directory = temporary;
    environment.put("JAVA_HOME", JDK.toString());
    // Compiled code stops for a safepoint through SIGSEGV, here a thousand times a second.
    environment.put(
        "JAVA_OPTS",
        "-Xmx512m -XX:TieredStopAtLevel=1 -XX:+UnlockDiagnosticVMOptions -XX:+SafepointALot"
            + " -XX:GuaranteedSafepointInterval=1");
    environment.put("UCX_TLS", "self,sm");
  }

  @AfterEach
  void endProcesses() {
    started.forEach(process -> process.descendants().forEach(ProcessHandle::destroyForcibly));
    started.forEach(Process::destroyForcibly);
  }

  @Test
  void mvapichRunsWithItsOwnLibraryAndItsSocketAsDescriptor3() throws Exception {
    String home = System.getenv().getOrDefault("MVAPICH_HOME", "");
    assumeTrue(!home.isEmpty(), "needs MVAPICH 4 in MVAPICH_HOME");
    Outcome outcome = solve(List.of(home + "/bin/mpirun", "-n", "2"));
    assertEquals(0, outcome.status(), outcome.err());
    assertTrue(outcome.err().contains("on 2 ranks"), outcome.err());
    assertTrue(outcome.err().contains("mpi      MVAPICH "), outcome.err());
    assertTrue(outcome.err().contains("(" + Path.of(home).toRealPath() + "/lib"), outcome.err());
  }

  @Test
  void aLibraryThatTakesSigsegvAndBindsItsTasksRunsInSilence() throws Exception {
    useDemandingLibrary();
    environment.putAll(Map.of("MV2_ENABLE_AFFINITY", "1", "LD_PRELOAD", "libm.so.6"));
    assertOnlyTheLidsNote(solve(Mpirun.MPICH.command(2), "--quiet"));
  }

  @Test
  void libjsigIsFoundBehindAWrapperAndUnderAnyName() throws Exception {
    useDemandingLibrary();
    Path home = directory.resolve("a jdk:17");
    Files.createDirectories(home.resolve("lib"));
    Files.copy(JDK.resolve("lib/libjsig.so"), home.resolve("lib/libjsig.so"));
    wrapJava(home);
    assertOnlyTheLidsNote(solve(List.of(), "--quiet"));
  }

  @Test
  void withoutLibjsigThatLibraryEndsTheJvm() throws Exception {
    useDemandingLibrary();
    wrapJava(directory.resolve("absent"));
    assertEquals(new Outcome(STATUS_OF_THE_HANDLER, ""), solve(List.of(), "--quiet"));
  }

  private static void assertOnlyTheLidsNote(Outcome outcome) {
    assertEquals(0, outcome.status(), outcome.err());
    assertLinesMatch(List.of("note +The given velocity jumps.*"), outcome.err().lines().toList());
  }

  private void useDemandingLibrary() throws Exception {
    assumeTrue(Mpirun.MPICH.isInstalled(), "needs MPICH");
    assumeTrue(run(List.of("sh", "-c", "command -v cc")).status() == 0, "needs a C compiler");
    Path source = Path.of("src/test/resources/dev/solenoid/launcher/demanding-mpi.c");
    Outcome compiled =
        run(
            List.of(
                "cc",
                "-shared",
                "-fPIC",
                "-o",
                "demanding.so",
                source.toAbsolutePath().toString(),
                "-l:libmpich.so.12"));
    assertEquals(0, compiled.status(), compiled.err());
    environment.put("SOLENOID_MPI_LIBRARY", "./demanding.so");
  }

  /** A script in place of Java, as a version manager has, that claims this home. */
  private void wrapJava(Path home) throws IOException {
    Path wrapper = Files.createDirectories(directory.resolve("shim/bin")).resolve("java");
    Files.writeString(
        wrapper,
        """
        #!/bin/sh
        case $* in *-XshowSettings*) echo '    java.home = %s' >&2; exit ;; esac
        exec '%s/bin/java' "$@"
        """
            .formatted(home, JDK));
    assertTrue(wrapper.toFile().setExecutable(true));
    environment.put("JAVA_HOME", directory.resolve("shim").toString());
  }

  private Outcome solve(List<String> starter, String... flags) throws Exception {
    List<String> command = new ArrayList<>(starter);
    command.addAll(List.of("bash", "-c", TASK, "task", REPOSITORY.toString()));
    command.add(System.getProperty("java.class.path"));
    command.addAll(List.of(flags));
    return run(command);
  }

  private Outcome run(List<String> command) throws Exception {
    Path err = directory.resolve("err");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(err.toFile());
    builder.environment().keySet().retainAll(List.of("PATH", "HOME"));
    builder.environment().putAll(environment);
    Process process = builder.start();
    started.add(process);
    return new Outcome(process.waitFor(), Files.readString(err));
  }
}
