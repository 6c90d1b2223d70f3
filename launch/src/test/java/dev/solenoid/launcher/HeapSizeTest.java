package dev.solenoid.launcher;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The start script's sizing, on a made-up node with 64 cores and 256 GB. */
@Timeout(60)
class HeapSizeTest {
  private static final long GB = 1L << 30;
  private static final String STEP = "SLURM_STEP_ID=0 SLURM_STEP_TASKS_PER_NODE=4 ";
  private static final String JOB = "sys/fs/cgroup/slurm/job_7/";
  private static final String TASK = JOB + "step_0/user/task_0/";

  @TempDir Path node;

  @BeforeEach
  void layOut() throws IOException {
    write("sys/devices/system/cpu/online", "0-63");
    write("proc/meminfo", "MemTotal:       268435456 kB");
    write("proc/self/status", "Name:\tbash\nCpus_allowed_list:\t0-255");
    write("proc/self/cgroup", "0::/slurm/job_7/step_0/user/task_0");
    write("proc/self/mountinfo", "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw");
    write(TASK + "memory.max", "max");
    write(TASK + "cpu.max", "max 100000");
  }

  @Test
  void onlyATaskWithOneCoreWaitsForTheCompiler() throws Exception {
    assertFalse(waitsForTheCompiler(""));
    assertFalse(waitsForTheCompiler("MPI_LOCALNRANKS=32"));
    assertTrue(waitsForTheCompiler("MPI_LOCALNRANKS=64"));
    write("proc/self/status", "Cpus_allowed_list:\t7");
    assertTrue(waitsForTheCompiler(""));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 | OMP_NUM_THREADS=2
          2 | OMPI_COMM_WORLD_LOCAL_SIZE=2 STEP
          8 | MPI_LOCALNRANKS=8 STEP SLURM_PTY_PORT=1
          8 | PMI_LOCAL_SIZE=8
          8 | PALS_LOCAL_SIZE=8
          1 | PALS_LOCAL_SIZE=many PMI_LOCAL_SIZE=0
          4 | STEP
          4 | STEP SLURM_STEP_TASKS_PER_NODE='4(x2),2' SLURM_NODEID=1
          2 | STEP SLURM_STEP_TASKS_PER_NODE='4(x2),2' SLURM_NODEID=2
          1 | SLURM_PROCID=0 SLURM_NTASKS=4 SLURM_TASKS_PER_NODE=4
          1 | STEP SLURM_STEP_ID=4294967290
          1 | STEP SLURM_STEP_ID=-6
          1 | STEP SLURM_PTY_PORT=1 SLURM_PROCID=0
          1 | STEP SLURM_PTY_PORT=1 SLURM_PROCID=0 PMI_LOCAL_SIZE=4
          4 | STEP SLURM_PTY_PORT=1 SLURM_PROCID=0 SLURM_TASK_PID=$$
          4 | STEP SLURM_PTY_PORT=1 SLURM_PROCID=3
          """)
  void dividesTheNodeAmongItsTasks(int tasks, String variables) throws Exception {
    List<String> flags = flags(variables.replaceFirst("\\bSTEP\\b", STEP), "");
    assertEquals(1024 / tasks + "m", last(flags, "-Xmn"));
    assertEquals(80.0 / tasks, Double.parseDouble(last(flags, "-XX:MaxRAMPercentage=")));
    assertEquals("", last(flags, "-XX:MaxRAM="));
  }

  @Test
  void theYoungGenerationFollowsTheTasksCores() throws Exception {
    write(JOB + "cpuset.cpus.effective", "0-15,32-47");
    assertEquals("128m", young(STEP, ""));
    write("proc/self/status", "Cpus_allowed_list:\t0-3,32,34");
    assertEquals("96m", young(STEP, ""));
    write(JOB + "cpu.max", "1000000 100000");
    assertEquals("48m", young(STEP, ""));
    write(TASK + "cpu.max", "150000 100000");
    assertEquals("32m", young(STEP, ""));
    assertEquals("128m", young(STEP, "run --ranks-per-task 8"));
    assertEquals("1024m", young(STEP, "run --ranks-per-task=5000"));
    assertEquals("32m", young(STEP, "run --ranks-per-task eight"));
  }

  @Test
  void aJobsLimitIsSharedAndATasksIsNot() throws Exception {
    write(JOB + "memory.max", Long.toString(40 * GB));
    write(JOB + "step_0/user/memory.max", Long.toString(60 * GB));
    assertEquals(32 * GB, heap(""));
    assertEquals(8 * GB, heap(STEP));
    write(TASK + "memory.max", Long.toString(5 * GB));
    assertEquals(4 * GB, heap(STEP));
    // All tasks of an mpirun on this node are inside one task of Slurm's.
    assertEquals(GB, heap(STEP + "OMPI_COMM_WORLD_LOCAL_SIZE=4"));
    assertEquals("", last(flags("", "run --machines hosts"), "-XX:MaxRAM="));
  }

  @Test
  void readsVersionOneBelowTheTopOfItsMount() throws Exception {
    write("proc/self/cgroup", "5:cpu,cpuacct:/pbs/7\n4:memory:/pbs/7/inner\n3:cpuset:/\n0::/");
    write(
        "proc/self/mountinfo",
        """
        31 24 0:27 /pbs /cg/memory rw - cgroup cgroup rw,memory
        32 24 0:28 / /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct
        33 24 0:29 / /cg/cpuset rw - cgroup cgroup rw,cpuset""");
    write("cg/memory/7/inner/memory.limit_in_bytes", "9223372036854771712");
    write("cg/memory/7/memory.limit_in_bytes", Long.toString(10 * GB));
    write("cg/cpuset/cpuset.effective_cpus", "0-7");
    write("cg/cpu/pbs/7/cpu.cfs_quota_us", "-1");
    write("cg/cpu/pbs/7/cpu.cfs_period_us", "100000");
    assertEquals(4 * GB, heap("PALS_LOCAL_SIZE=2"));
    assertEquals("64m", young("PALS_LOCAL_SIZE=2", ""));
    write("cg/cpu/pbs/7/cpu.cfs_quota_us", "400000");
    assertEquals("32m", young("PALS_LOCAL_SIZE=2", ""));
  }

  @Test
  void theUsersFlagsOutrankTheDefaults() throws Exception {
    write(JOB + "memory.max", Long.toString(40 * GB));
    assertEquals(5 * GB / 4, heap(STEP + "JAVA_OPTS=-XX:MaxRAMPercentage=12.5"));
    assertEquals(GB, heap(STEP + "JAVA_OPTS=-XX:MaxRAM=" + 5 * GB));
    assertEquals("7m", young(STEP + "JAVA_OPTS=-Xmn7m", ""));
    assertEquals("256m", young("JAVA_OPTS=-Xmx1g", ""));
    List<String> flags = flags(STEP + "JAVA_OPTS=-XX:InitialRAMPercentage=2", "");
    assertEquals("0.500", last(flags, "-XX:InitialRAMPercentage="));
  }

  @Test
  void needsNeitherProcNorSys() throws Exception {
    List<String> flags = flags("system_root=/nowhere PMI_LOCAL_SIZE=10000", "");
    assertEquals("16m", last(flags, "-Xmn"));
    assertEquals("", last(flags, "-XX:MaxRAM="));
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(node.resolve(name).getParent());
    Files.writeString(node.resolve(name), text + "\n");
  }

  private boolean waitsForTheCompiler(String variables) throws Exception {
    return flags(variables, "").contains("-XX:-BackgroundCompilation");
  }

  private String young(String variables, String arguments) throws Exception {
    return last(flags(variables, arguments), "-Xmn");
  }

  private long heap(String variables) throws Exception {
    List<String> flags = flags(variables, "");
    double percent = Double.parseDouble(last(flags, "-XX:MaxRAMPercentage="));
    return Math.round(Long.parseLong(last(flags, "-XX:MaxRAM=")) * percent / 100);
  }

  /** The value that Java would use, or nothing. */
  private static String last(List<String> flags, String prefix) {
    return flags.stream()
        .filter(flag -> flag.startsWith(prefix))
        .map(flag -> flag.substring(prefix.length()))
        .reduce("", (earlier, later) -> later);
  }

  private List<String> flags(String variables, String arguments) throws Exception {
    String script =
        """
        source ../launch/java.sh
        system_root=$1 %s
        set_jvm_flags %s
        printf '%%s\\n' "${jvm_flags[@]}"
        """
            .formatted(variables, arguments);
    ProcessBuilder builder = new ProcessBuilder("bash", "-euc", script, "bash", node.toString());
    builder.environment().keySet().retainAll(List.of("PATH"));
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    assertEquals(List.of(), output.lines().filter(line -> !line.startsWith("-")).toList());
    return output.lines().toList();
  }
}
