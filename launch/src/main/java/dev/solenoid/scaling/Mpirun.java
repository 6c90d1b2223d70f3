package dev.solenoid.scaling;

import dev.solenoid.fault.InputException;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Starts a point's tasks for the launcher mpi. Each runs the start script, which sizes its heap.
 */
final class Mpirun {
  /** Open MPI would bind all ranks of a task to one core. */
  static final String USUAL = "mpirun --bind-to none";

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
