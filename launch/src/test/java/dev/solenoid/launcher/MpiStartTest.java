package dev.solenoid.launcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.solenoid.parallel.ThreadRanks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Starts tasks with real MPI libraries, and looks at them as a user would. */
@Timeout(180)
class MpiStartTest {
  private static final Path MESHES = Path.of("../meshes").toAbsolutePath();
  private static final int ANY = Integer.MAX_VALUE;

  private final List<Process> started = new ArrayList<>();
  private final Map<String, String> environment = new HashMap<>();
  private Path directory;

  private record Outcome(int status, String out, String err) {}

  /** One task. Takes the ranks per task, the largest tag, and a {@link Scenario} or "contract". */
  public static void main(String[] args) {
    System.exit(
        new MpiStart(null, Integer.parseInt(args[0]))
            .run(
                args[2].equals("contract") ? MpiContract.class : Scenario.class,
                placement -> List.of(args[2]),
                Integer.parseInt(args[1])));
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

  /** The small bounds leave each pair of ranks one or two tags, for many messages under way. */
  @ParameterizedTest
  @CsvSource({"OPEN_MPI,3,1," + ANY, "MPICH,3,1,0", "OPEN_MPI,2,3,6", "MPICH,2,2," + ANY})
  void keepsTheContractWithTheBitsOfThreads(Mpirun mpirun, int tasks, int each, int largestTag)
      throws Exception {
    Outcome outcome = finish(start(with(mpirun, tasks), scenario(each, largestTag, "contract")));
    String onThreads = ThreadRanks.run(tasks * each, CommunicatorContract::check).get(0);
    assertEquals(new Outcome(0, onThreads + "\n", ""), outcome);
  }

  @Test
  void theChannelHasTheBitsOfThreads() throws Exception {
    List<String> openMpi = with(Mpirun.OPEN_MPI, 4);
    List<String> mpich = with(Mpirun.MPICH, 4);
    JsonNode onThreads = channel(List.of(), "--ranks=4");
    assertEquals(onThreads, channel(openMpi, "--launcher=mpi"));
    assertTrue(read("err").contains("mpi      Open MPI v"), read("err"));
    assertEquals(onThreads, channel(mpich, "--launcher=mpi", "--ranks=4"));
    assertEquals(onThreads, channel(with(Mpirun.MPICH, 2), "--launcher=mpi", "--ranks-per-task=2"));
  }

  @Test
  void withoutAStarterThereIsOneTask() throws Exception {
    assumeTrue(Mpirun.MPICH.isInstalled(), "needs MPICH");
    environment.put("SOLENOID_MPI_LIBRARY", "libmpich.so.12");
    environment.put("JDK_JAVA_OPTIONS", "-XX:ActiveProcessorCount=2");
    Outcome outcome = finish(start(List.of(), cavity("--ranks-per-task=3")));
    assertEquals(0, outcome.status(), outcome.err());
    assertEquals(3, summary().get("ranks").asInt());
    String note = summary().requiredAt("/notes/0").asText();
    assertTrue(note.contains("2 cores for 3 ranks") && outcome.err().contains(note), outcome.err());
  }

  @Test
  void aRunThatDoesNotConvergeGivesStatus3AndALaterFaultLeavesItsResults() throws Exception {
    List<String> mpirun = with(Mpirun.MPICH, 2);
    Outcome outcome = finish(start(mpirun, cavity("--set=solver.max_iterations=1")));
    assertEquals(3, outcome.status(), outcome.err());
    assertEquals(1, outcome.err().lines().filter(line -> line.startsWith("not converged")).count());
    String earlier = read("results/summary.json");
    assertOneMessage(2, "odrer", finish(start(mpirun, cavity("--set=method.odrer=2"))));
    assertEquals(earlier, read("results/summary.json"));
  }

  @ParameterizedTest
  @EnumSource
  void badInputOnOneRankEndsAllAmidLongMessages(Mpirun mpirun) throws Exception {
    assertEquals(
        new Outcome(2, "", "case.toml:3: no good\n  try this\n"),
        finish(start(with(mpirun, 2), scenario(2, ANY, "bad-input-amid-messages"))));
  }

  @Test
  void anExceptionOnAllRanksIsOneMessage() throws Exception {
    assertOneMessage(
        1, "broken", finish(start(with(Mpirun.MPICH, 3), scenario(1, ANY, "all-fail"))));
  }

  @ParameterizedTest
  @CsvSource({
    "--ranks=3,contradicts 2 tasks of 1 rank",
    "--rnaks=2,--ranks",
    "--launcher=mpx,mpx",
    "--ranks-per-task=0,from 1 to"
  })
  void aBadCommandLineIsOneMessage(String flag, String part) throws Exception {
    assertOneMessage(2, part, finish(start(with(Mpirun.MPICH, 2), cavity(flag))));
  }

  @ParameterizedTest
  @CsvSource({
    "/absent/libmpi.so,cannot load",
    "libm.so.6,neither Open MPI nor MPICH",
    "libmpi.so.40,is a library of Open MPI"
  })
  void aWrongLibraryIsOneMessage(String library, String part) throws Exception {
    assumeTrue(Mpirun.OPEN_MPI.isInstalled(), "needs Open MPI");
    environment.put("SOLENOID_MPI_LIBRARY", library);
    assertOneMessage(1, part, finish(start(with(Mpirun.MPICH, 2), scenario(1, ANY, "echo"))));
  }

  @ParameterizedTest
  @CsvSource({"MPICH,libmpich.so.12,sees 1 task", "OPEN_MPI,libmpi.so.40,no way to find"})
  void srunWithoutItsMpiFlagIsRefused(Mpirun family, String library, String part) throws Exception {
    assumeTrue(family.isInstalled(), "needs " + family);
    environment.put("SOLENOID_MPI_LIBRARY", library);
    environment.putAll(Map.of("SLURM_STEP_ID", "0", "SLURM_PROCID", "0"));
    environment.putAll(Map.of("SLURM_NTASKS", "2", "SLURM_STEP_NUM_TASKS", "2"));
    assertOneMessage(1, part, finish(start(List.of(), scenario(1, ANY, "echo"))));
  }

  /** Like PALS with PMIx, the starter tells only the library how many tasks there are. */
  @Test
  void tasksOfPalsAreOneRunAndGetItsFlagForBinding() throws Exception {
    List<String> starter = with(Mpirun.OPEN_MPI, 2);
    String asPals = "export PALS_RANKID=$PMIX_RANK; unset ${!OMPI_COMM_WORLD_*}; exec \"$@\"";
    starter.addAll(List.of("bash", "-c", asPals, "pals"));
    environment.put("SOLENOID_MPI_LIBRARY", "libmpi.so.40");
    environment.put("_JAVA_OPTIONS", "-XX:ActiveProcessorCount=1");
    Outcome outcome = finish(start(starter, cavity("--ranks-per-task=2")));
    assertEquals(0, outcome.status(), outcome.err());
    assertEquals(4, summary().get("ranks").asInt());
    assertTrue(
        summary().requiredAt("/notes/0").asText().endsWith("cores: mpiexec --cpu-bind none."));
  }

  @ParameterizedTest
  @CsvSource({"0,2", "1,1"})
  void aLibraryThatDoesNotUnderstandPalsIsRefused(int rank, int onTheNode) throws Exception {
    assumeTrue(Mpirun.MPICH.isInstalled(), "needs MPICH");
    environment.put("SOLENOID_MPI_LIBRARY", "libmpich.so.12");
    environment.putAll(OutsideStartTest.pals(rank, 0, onTheNode));
    assertOneMessage(
        1, "sees 1 task, but at least 2", finish(start(List.of(), scenario(1, ANY, "echo"))));
  }

  @ParameterizedTest
  @CsvSource({"OPEN_MPI,KILL", "MPICH,KILL", "OPEN_MPI,INT", "MPICH,INT"})
  void aKilledTaskOrCtrlCLeavesNoProcess(Mpirun mpirun, String signal) throws Exception {
    // A shell's background jobs, and all that they start, ignore Ctrl-C.
    assumeTrue(new ProcessBuilder("sh", "-c", "kill -" + signal + " $$").start().waitFor() != 0);
    Process process = start(with(mpirun, 2), scenario(2, ANY, "for-ever"));
    while (!read("out").endsWith("\n")) {
      assertFalse(process.waitFor(20, TimeUnit.MILLISECONDS), read("err"));
    }
    List<ProcessHandle> family = process.descendants().toList();
    long victim = signal.equals("KILL") ? Long.parseLong(read("out").strip()) : process.pid();
    new ProcessBuilder("sh", "-c", "kill -" + signal + " " + victim).start().waitFor();
    assertTrue(process.waitFor(30, TimeUnit.SECONDS));
    // MPICH's mpirun may return 0 after Ctrl-C, whatever its tasks return.
    if (mpirun == Mpirun.OPEN_MPI || signal.equals("KILL")) {
      assertNotEquals(0, process.exitValue());
    }
    LaunchTest.assertAllEnd(family);
  }

  private JsonNode channel(List<String> starter, String... flags) throws Exception {
    List<String> run =
        new ArrayList<>(
            solenoid("channel.toml", "--set=mesh=channel-1k.msh.gz", "--set=output.fields=false"));
    run.addAll(List.of(flags));
    Files.deleteIfExists(directory.resolve("results/summary.json"));
    Outcome outcome = finish(start(starter, run));
    assertEquals(0, outcome.status(), outcome.err());
    return summary().retain("ranks", "unknowns", "solver", "dissipation", "boundaries", "probes");
  }

  private ObjectNode summary() throws IOException {
    return (ObjectNode) new ObjectMapper().readTree(read("results/summary.json"));
  }

  private static List<String> cavity(String flag) {
    return solenoid("cavity.toml", "--set=mesh.box=[4,4]", "--quiet", "--launcher=mpi", flag);
  }

  private static List<String> solenoid(String caseFile, String... flags) {
    return Stream.concat(
            Stream.of(
                "dev.solenoid.cli.Main",
                "run",
                MESHES.resolve(caseFile).toString(),
                "--out=results",
                "--set=output.report=false"),
            Stream.of(flags))
        .toList();
  }

  private static List<String> scenario(int ranksPerTask, int largestTag, String name) {
    return List.of(MpiStartTest.class.getName(), "" + ranksPerTask, "" + largestTag, name);
  }

  private static List<String> with(Mpirun mpirun, int tasks) {
    assumeTrue(mpirun.isInstalled(), "needs " + mpirun);
    return mpirun.command(tasks);
  }

  private Process start(List<String> starter, List<String> program) throws IOException {
    List<String> command = new ArrayList<>(starter);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-Xmx512m", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    command.add("--enable-native-access=ALL-UNNAMED");
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(program);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(directory.toFile())
            .redirectOutput(directory.resolve("out").toFile())
            .redirectError(directory.resolve("err").toFile());
    List.of("SOLENOID_DEBUG", "SOLENOID_MPI_LIBRARY", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS")
        .forEach(builder.environment()::remove);
    // Keeps Open MPI's messages in shared memory, and spares it the search for a fabric.
    builder.environment().putAll(Map.of("OMPI_MCA_pml", "ob1", "OMPI_MCA_btl", "self,vader"));
    builder.environment().putAll(environment);
    Process process = builder.start();
    started.add(process);
    return process;
  }

  private Outcome finish(Process process) throws Exception {
    return new Outcome(process.waitFor(), read("out"), read("err"));
  }

  private String read(String name) throws IOException {
    return Files.readString(directory.resolve(name));
  }

  private static void assertOneMessage(int status, String part, Outcome outcome) {
    assertEquals(status, outcome.status(), outcome.toString());
    assertEquals("", outcome.out());
    assertEquals(1, outcome.err().lines().count(), outcome.err());
    assertTrue(outcome.err().contains(part), outcome.err());
  }
}
