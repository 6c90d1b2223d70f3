package dev.solenoid.scaling;

import dev.solenoid.fault.InputException;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Starts a point's tasks for the launcher mpi. Each runs the start script, which sizes its heap.
 */
final class Mpirun {
  private static final int HELP_SECONDS = 10;

  private final List<String> words;
  private final Path script;

  /** The command is split at spaces, and no shell sees it. */
  Mpirun(String command) {
    if (command.isBlank()) {
      throw new InputException("--mpirun needs a command, such as srun.");
    }
    words = List.of(command.strip().split("\\s+"));
    script = Installation.require("the tasks of mpirun").resolve("solenoid");
  }

  /** The command by which that starter does not bind all ranks of a task to one core. */
  static String unbound(String program) {
    return program
        + (help(program).contains("--cpu-bind") ? " --cpu-bind" : " --bind-to")
        + " none";
  }

  /** Only its help tells the mpirun of PALS from the others. Empty if there is none. */
  private static String help(String program) {
    try {
      Process process = new ProcessBuilder(program, "--help").redirectErrorStream(true).start();
      try {
        process.getOutputStream().close();
        return process.waitFor(HELP_SECONDS, TimeUnit.SECONDS)
            ? new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
            : "";
      } finally {
        process.destroyForcibly();
      }
    } catch (IOException missing) {
      return "";
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return "";
    }
  }

  /** Whether a batch system has granted this process its cores, perhaps on other machines too. */
  static boolean isInAllocation() {
    return Stream.of("SLURM_JOB_ID", "PBS_JOBID").anyMatch(System.getenv()::containsKey);
  }

  /** Gives one message for a missing program, instead of one for each point. */
  void requireProgram() {
    String program = words.get(0);
    Stream<File> candidates =
        program.contains("/")
            ? Stream.of(new File(program))
            : Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .map(folder -> new File(folder.isEmpty() ? "." : folder, program));
    if (candidates.noneMatch(file -> file.isFile() && file.canExecute())) {
      throw new InputException(
          "there is no program "
              + program
              + " to start the tasks. Install or load an MPI, or name its starter with --mpirun.");
    }
  }

  ProcessBuilder start(Point point) {
    List<String> command = new ArrayList<>(words);
    // Both mpirun and srun understand -n.
    command.addAll(List.of("-n", Integer.toString(point.tasks()), script.toString(), "run"));
    command.addAll(point.arguments());
    command.addAll(
        List.of(
            "--quiet",
            "--launcher",
            "mpi",
            "--ranks-per-task",
            Integer.toString(point.ranksPerTask())));
    return new ProcessBuilder(command);
  }
}
