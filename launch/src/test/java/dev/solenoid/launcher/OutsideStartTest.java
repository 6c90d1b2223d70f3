package dev.solenoid.launcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertLinesMatch;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.solenoid.fault.InputException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Starts ranks as srun and mpjrun do. */
@Timeout(120)
class OutsideStartTest {
  private static final String MAIN = "dev.solenoid.cli.Main";
  private static final String CLASS_PATH = System.getProperty("java.class.path");
  private static final Path JAVA_BIN = Path.of(System.getProperty("java.home"), "bin");
  private static final String CAVITY = Path.of("../meshes/cavity.toml").toAbsolutePath().toString();

  private final List<Process> started = new ArrayList<>();
  private Path directory;

  /** Runs a {@link Scenario} as one task. */
  public static void main(String[] args) {
    System.exit(
        OutsideStart.asTask()
            .orElseThrow()
            .run(Scenario.class, List.of(args), null, Path.of("out")));
  }

  @BeforeEach
  void makeDirectory(@TempDir Path temporary) {
    directory = temporary;
  }

  @AfterEach
  void endProcesses() {
    started.forEach(process -> process.descendants().forEach(ProcessHandle::destroyForcibly));
    started.forEach(Process::destroyForcibly);
  }

  @Test
  void onlyAStepOfASlurmJobIsATask() {
    Map<String, String> environment = new HashMap<>(slurm(1, 3));
    assertEquals(Optional.of(new Task(1, 3, true, "7-0")), Task.find(environment));
    environment.put("SLURM_STEP_ID", "4294967290");
    assertEquals(Optional.empty(), Task.find(environment));
    environment.remove("SLURM_STEP_ID");
    assertEquals(Optional.empty(), Task.find(environment));
  }

  @ParameterizedTest
  @CsvSource({
    "OMPI_COMM_WORLD_RANK,OMPI_COMM_WORLD_SIZE,OMPI_COMM_WORLD_LOCAL_SIZE",
    "PMI_RANK,PMI_SIZE,MPI_LOCALNRANKS"
  })
  void mpirunOutranksTheSlurmJobAroundIt(String rank, String size, String localSize) {
    Map<String, String> environment = new HashMap<>(slurm(0, 2));
    environment.putAll(Map.of(rank, "5", size, "8", localSize, "4"));
    assertEquals(Optional.of(new Task(5, 8, false, "7--")), Task.find(environment));
  }

  @Test
  void palsYieldsToTheStartersThatPassOnItsVariables() {
    Map<String, String> environment = new HashMap<>(pals(1, 1, 2));
    assertEquals(
        Optional.of(new Task(1, 2, false, "a_1", Task.Bound.SHARED)), Task.find(environment));
    environment.put("PMI_SIZE", "2");
    assertEquals(Optional.of(new Task(1, 2, true, "--")), Task.find(environment));
    environment.putAll(slurm(1, 3));
    assertEquals(Optional.of(new Task(1, 3, true, "7-0")), Task.find(environment));
    assertThrows(InputException.class, () -> Task.find(Map.of("PALS_RANKID", "-1")));
  }

  @Test
  void tasksOfPalsTakeTheirCountFromRanks() throws Exception {
    for (int rank = 0; rank < 2; rank++) {
      start("" + rank, pals(rank, rank, 2), List.of(), cavity("--launcher=niodev", "--ranks=2"));
    }
    assertEquals(List.of(0, 0), statuses());
    assertLinesMatch(List.of("note +The given velocity jumps.*"), read("0.err").lines().toList());
    assertEquals("", read("1.err") + read("1.out"));
    assertEquals(tableOnThreads(), read("0.out"));
  }

  @ParameterizedTest
  @CsvSource({"--order=2,Give their number with --ranks", "--ranks=1,at least 2"})
  void palsWithoutTheRightCountIsOneMessage(String flag, String part) throws Exception {
    for (int rank = 0; rank < 2; rank++) {
      start("" + rank, pals(rank, rank, 2), List.of(), cavity("--launcher=niodev", flag));
    }
    assertEquals(List.of(2, 0), statuses());
    assertTrue(read("0.err").contains(part), read("0.err"));
    assertEquals("", read("1.err"));
  }

  @ParameterizedTest
  @CsvSource({"1,1,1", "1,3,0", "2,1,2", "2,2,2", "2,3,0"})
  void oneOfSixTasksOfPalsSpeaksAgainstATotal(int total, int perNode, int speaker) {
    // Three on a node contradict a total of 1 or 2 on the first node already.
    IntPredicate speaks =
        rank -> Task.find(pals(rank, rank % perNode, perNode)).orElseThrow().speaksAgainst(total);
    assertEquals(List.of(speaker), IntStream.range(0, 6).filter(speaks).boxed().toList());
  }

  @Test
  void tasksSolveAsThreadsDoDespiteAStaleFile() throws Exception {
    Path out = Files.createDirectory(directory.resolve("out"));
    Files.writeString(out.resolve(".tasks-7-0"), "127.0.0.1\n0\nstale\n0\n");
    startTasks(2, cavity("--launcher", "niodev"));
    assertEquals(List.of(0, 0), statuses());
    try (Stream<Path> files = Files.list(out)) {
      assertEquals(List.of(), files.filter(f -> f.toString().contains(".tasks")).toList());
    }
    assertLinesMatch(List.of("note +The given velocity jumps.*"), read("0.err").lines().toList());
    assertEquals("", read("1.err") + read("1.out"));
    assertEquals(tableOnThreads(), read("0.out"));
  }

  @ParameterizedTest
  @CsvSource({"--ranks=3,contradicts", "--rnaks=2,--ranks", "--set=method.odrer=2,odrer"})
  void badInputIsOneMessageFromTheFirstTask(String flag, String part) throws Exception {
    startTasks(2, cavity("--launcher", "niodev", flag));
    assertEquals(List.of(2, 0), statuses());
    assertTrue(read("0.err").contains(part), read("0.err"));
    assertEquals("", read("1.err"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void aKilledTaskEndsTheOthersAndIsNamed(int victim) throws Exception {
    startTasks(3, List.of(OutsideStartTest.class.getName(), "for-ever"));
    while (!read("0.out").endsWith("\n")) {
      assertFalse(started.get(0).waitFor(20, TimeUnit.MILLISECONDS), read("0.err"));
    }
    started.get(victim).destroyForcibly();
    for (Process task : started) {
      assertTrue(task.waitFor(30, TimeUnit.SECONDS));
    }
    assertEquals(1, statuses().get(victim == 0 ? 1 : 0));
    String said = read("0.err") + read("1.err") + read("2.err");
    assertEquals(1, said.lines().count(), said);
    assertTrue(said.startsWith("rank " + victim + " ended"), said);
  }

  @Test
  void plainMpjrunSolvesAsThreadsDo() throws Exception {
    List<String> printed = mpjrun(cavity()).lines().toList();
    List<String> table = tableOnThreads().lines().filter(line -> !line.isEmpty()).toList();
    assertTrue(table.size() > 4 && printed.containsAll(table), printed.toString());
  }

  @Test
  void aFaultOnOneRankEndsPlainMpjrun() throws Exception {
    String printed = mpjrun(List.of(MAIN, "run", "missing.toml"));
    assertEquals(1, printed.lines().filter(line -> line.contains("missing.toml")).count(), printed);
  }

  private static List<String> cavity(String... flags) {
    return Stream.concat(
            Stream.of(MAIN, "run", CAVITY, "--set=mesh.box=[4,4]", "--quiet", "--out", "out"),
            Stream.of(flags))
        .toList();
  }

  private static Map<String, String> slurm(int rank, int count) {
    return Map.of(
        "SLURM_JOB_ID", "7",
        "SLURM_STEP_ID", "0",
        "SLURM_STEP_NUM_NODES", "1",
        "SLURM_PROCID", Integer.toString(rank),
        "SLURM_NTASKS", Integer.toString(count));
  }

  static Map<String, String> pals(int rank, int localRank, int localCount) {
    return Map.of(
        "PALS_APID", "a-1",
        "PALS_RANKID", Integer.toString(rank),
        "PALS_LOCAL_RANKID", Integer.toString(localRank),
        "PALS_LOCAL_SIZE", Integer.toString(localCount));
  }

  private String tableOnThreads() throws Exception {
    assertEquals(0, start("threads", Map.of(), List.of(), cavity("--ranks=2")).waitFor());
    return read("threads.out");
  }

  private String mpjrun(List<String> program) throws Exception {
    List<String> starter = List.of("-jar", mpj().starter().toString(), "-np", "2");
    start("mpjrun", Map.of(), starter, program).waitFor();
    return read("mpjrun.out");
  }

  private void startTasks(int count, List<String> program) throws IOException {
    for (int rank = 0; rank < count; rank++) {
      start(Integer.toString(rank), slurm(rank, count), List.of(), program);
    }
  }

  private Process start(
      String name, Map<String, String> environment, List<String> starter, List<String> program)
      throws IOException {
    List<String> command = new ArrayList<>(List.of(JAVA_BIN.resolve("java").toString()));
    command.addAll(starter);
    command.addAll(List.of("-Xmx256m", "-XX:TieredStopAtLevel=1", "-cp", CLASS_PATH));
    command.addAll(program);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectOutput(directory.resolve(name + ".out").toFile())
            .redirectError(directory.resolve(name + ".err").toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    builder.environment().put("MPJ_HOME", mpj().directory().toString());
    builder.environment().put("PATH", JAVA_BIN + File.pathSeparator + System.getenv("PATH"));
    Process process = builder.start();
    started.add(process);
    return process;
  }

  private static MpjHome mpj() {
    assumeTrue(MpjHome.find().isPresent(), "needs MPJ Express");
    return MpjHome.require();
  }

  private List<Integer> statuses() throws InterruptedException {
    List<Integer> statuses = new ArrayList<>();
    for (Process process : started) {
      statuses.add(process.waitFor());
    }
    return statuses;
  }

  private String read(String name) throws IOException {
    return Files.readString(directory.resolve(name));
  }
}
