package dev.solenoid.launcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.solenoid.parallel.ThreadRanks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs small programs in JVMs of their own, and looks at them as a user would. */
@Timeout(120)
class LaunchTest {
  private final List<Process> started = new ArrayList<>();
  private Path directory;

  private record Outcome(int status, String out, String err) {}

  @BeforeAll
  static void sayIfMpjIsMissing() {
    if (MpjHome.find().isEmpty()) {
      System.err.println("Skipping the tests that need MPJ Express; launch/fetch-mpj gets it.");
    }
  }

  @BeforeEach
  void makeDirectory(@TempDir Path temporary) throws IOException {
    directory = Files.createDirectory(temporary.resolve("with space")).toRealPath();
  }

  @AfterEach
  void endProcesses() {
    started.forEach(Process::destroyForcibly);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5, 8, 11})
  void threadsKeepTheContract(int ranks) {
    assertEquals(
        0, ThreadRanks.run(ranks, c -> new CommunicatorContract().run(c, List.of())).get(0));
  }

  @ParameterizedTest
  @EnumSource(names = {"MULTICORE", "NIODEV"})
  void mpjKeepsTheContractWithTheSameBits(Launcher launcher) throws Exception {
    Outcome outcome = finish(start(launcher, 3, "contract"));
    assertEquals(0, outcome.status(), outcome.err());
    assertEquals(finish(start(Launcher.THREADS, 3, "contract")), outcome);
  }

  @ParameterizedTest
  @CsvSource({"THREADS,2", "MULTICORE,2", "NIODEV,2", "NIODEV,1"})
  void argumentsStreamsFlagsAndStatusSurvive(Launcher launcher, int ranks) throws Exception {
    String[] arguments = {"echo", "two words", "", "-np", "-h", "-cp", "native", "<a&b>;|", "EXIT"};
    String out = String.join("\n", arguments) + "\nfine tuned in " + directory + "\n";
    assertEquals(new Outcome(3, out, "progress"), finish(start(launcher, ranks, arguments)));
  }

  @ParameterizedTest
  @EnumSource(names = "MPI", mode = EnumSource.Mode.EXCLUDE)
  void badInputOnOneRankEndsAll(Launcher launcher) throws Exception {
    assertEquals(
        new Outcome(2, "", "case.toml:3: no good\n  try this\n"),
        finish(start(launcher, 3, "bad-input")));
  }

  @ParameterizedTest
  @EnumSource(names = "MPI", mode = EnumSource.Mode.EXCLUDE)
  void aFaultOnAllRanksIsOneMessage(Launcher launcher) throws Exception {
    assertOneMessage("broken", finish(start(launcher, 2, "all-fail")));
  }

  @ParameterizedTest
  @EnumSource(names = "MPI", mode = EnumSource.Mode.EXCLUDE)
  void runningOutOfMemoryNamesTheRemedy(Launcher launcher) throws Exception {
    assertOneMessage("JAVA_OPTS=-Xmx", finish(start(launcher, 2, "memory")));
  }

  @ParameterizedTest
  @CsvSource({"NIODEV,rank 2 ended", "MULTICORE,ended unexpectedly"})
  void aKilledJvmEndsTheRun(Launcher launcher, String message) throws Exception {
    Process process = start(launcher, 3, "for-ever");
    long lastRank = awaitRunning(process);
    List<ProcessHandle> family = process.descendants().toList();
    family.stream().filter(p -> p.pid() == lastRank).forEach(ProcessHandle::destroyForcibly);
    assertOneMessage(message, finish(process));
    assertAllEnd(family);
  }

  @ParameterizedTest
  @CsvSource({"NIODEV,TERM", "MULTICORE,TERM", "NIODEV,KILL"})
  void aSignalLeavesNoProcess(Launcher launcher, String signal) throws Exception {
    Process process = start(launcher, 2, "for-ever");
    awaitRunning(process);
    List<ProcessHandle> family = process.descendants().toList();
    assertEquals(2, family.size());
    if (signal.equals("KILL")) {
      process.destroyForcibly();
    } else {
      process.destroy();
    }
    Outcome outcome = finish(process);
    assertNotEquals(0, outcome.status());
    assertEquals("", outcome.err());
    assertAllEnd(family);
  }

  @Test
  void ctrlCLeavesNoProcess() throws Exception {
    // A shell's background jobs, and all that they start, ignore this signal.
    assumeTrue(new ProcessBuilder("sh", "-c", "kill -INT $$").start().waitFor() != 0);
    Process process = start(Launcher.NIODEV, 2, "for-ever");
    awaitRunning(process);
    List<ProcessHandle> family = process.descendants().toList();
    // A terminal signals the whole process group.
    StringBuilder kill = new StringBuilder("kill -INT " + process.pid());
    family.forEach(member -> kill.append(' ').append(member.pid()));
    new ProcessBuilder("sh", "-c", kill.toString()).start().waitFor();
    Outcome outcome = finish(process);
    assertEquals(130, outcome.status());
    assertEquals("", outcome.err());
    assertAllEnd(family);
  }

  @Test
  void withoutMpjTheMessageSaysHowToGetIt() throws Exception {
    ProcessBuilder command = command(Launcher.NIODEV, 2, "echo");
    command.environment().put("MPJ_HOME", directory.toString());
    Outcome outcome = finish(command.start());
    assertEquals(1, outcome.status());
    assertTrue(outcome.err().contains("launch/fetch-mpj"), outcome.err());
  }

  private Process start(Launcher launcher, int ranks, String... arguments) throws IOException {
    assumeTrue(launcher == Launcher.THREADS || MpjHome.find().isPresent(), "needs MPJ Express");
    Process process = command(launcher, ranks, arguments).start();
    started.add(process);
    return process;
  }

  private ProcessBuilder command(Launcher launcher, int ranks, String... arguments) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx256m", "-XX:TieredStopAtLevel=1", "-Dtuning=fine tuned"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Scenario.class.getName()));
    command.addAll(List.of(launcher.name(), Integer.toString(ranks)));
    command.addAll(List.of(arguments));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectOutput(directory.resolve("out").toFile())
            .redirectError(directory.resolve("err").toFile());
    List.of("SOLENOID_DEBUG", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS")
        .forEach(builder.environment()::remove);
    return builder;
  }

  private Outcome finish(Process process) throws Exception {
    return new Outcome(process.waitFor(), read("out"), read("err"));
  }

  /** Returns the process number of the last rank. */
  private long awaitRunning(Process process) throws Exception {
    while (!read("out").endsWith("\n")) {
      assertFalse(process.waitFor(20, TimeUnit.MILLISECONDS), read("err"));
    }
    return Long.parseLong(read("out").strip());
  }

  private String read(String name) throws IOException {
    return Files.readString(directory.resolve(name));
  }

  private static void assertOneMessage(String part, Outcome outcome) {
    assertEquals(1, outcome.status(), outcome.err());
    assertEquals(1, outcome.err().lines().count(), outcome.err());
    assertTrue(outcome.err().contains(part), outcome.err());
  }

  static void assertAllEnd(List<ProcessHandle> family) throws InterruptedException {
    for (int i = 0; i < 600 && family.stream().anyMatch(LaunchTest::isRunning); i++) {
      TimeUnit.MILLISECONDS.sleep(50);
    }
    assertEquals(List.of(), family.stream().filter(LaunchTest::isRunning).toList());
  }

  /** An ended orphan counts as alive until it is reaped, which a container may never do. */
  private static boolean isRunning(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }
}
