package dev.solenoid.launcher;

import dev.solenoid.fault.InputException;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * This process as one of several that srun, mpirun or mpiexec has started.
 *
 * @param onOneHost whether all tasks are known to run on this machine
 * @param key the same for all tasks of one start, and fit for a file name
 */
record Task(int rank, int count, boolean onOneHost, String key) {
  /** Slurm numbers the batch script and the interactive shell from here up, or below zero. */
  private static final long FIRST_SPECIAL_STEP = 0xfffffff0L;

  static Optional<Task> find(Map<String, String> environment) {
    // An mpirun inside a Slurm job passes on Slurm's variables too, so its own come first.
    if (environment.containsKey("OMPI_COMM_WORLD_RANK")) {
      boolean oneHost = same(environment, "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_SIZE");
      return Optional.of(of(environment, "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", oneHost));
    }
    boolean inStep = isInSlurmStep(environment);
    boolean oneNode = inStep && "1".equals(environment.get("SLURM_STEP_NUM_NODES"));
    if (environment.containsKey("PMI_RANK")) {
      boolean oneHost =
          environment.containsKey("MPI_LOCALNRANKS")
              ? same(environment, "PMI_SIZE", "MPI_LOCALNRANKS")
              : oneNode;
      return Optional.of(of(environment, "PMI_RANK", "PMI_SIZE", oneHost));
    }
    return inStep
        ? Optional.of(of(environment, "SLURM_PROCID", "SLURM_NTASKS", oneNode))
        : Optional.empty();
  }

  private static boolean isInSlurmStep(Map<String, String> environment) {
    String step = environment.getOrDefault("SLURM_STEP_ID", "");
    return environment.containsKey("SLURM_PROCID")
        && step.matches("[0-9]{1,10}")
        && Long.parseLong(step) < FIRST_SPECIAL_STEP;
  }

  private static boolean same(Map<String, String> environment, String first, String second) {
    return environment.getOrDefault(first, "").equals(environment.get(second));
  }

  private static Task of(
      Map<String, String> environment, String rankName, String countName, boolean onOneHost) {
    String rank = environment.getOrDefault(rankName, "");
    String count = environment.getOrDefault(countName, "");
    if (!rank.matches("[0-9]{1,9}")
        || !count.matches("[0-9]{1,9}")
        || Integer.parseInt(rank) >= Integer.parseInt(count)) {
      throw new InputException(
          (rankName + "=" + rank + " and " + countName + "=" + count + " do not describe a task.")
              + " Unset them, or start the run with srun or mpirun.");
    }
    // Under mpirun the step is that of its helper on each node, and the first node has none.
    Stream<String> names =
        rankName.equals("SLURM_PROCID")
            ? Stream.of("SLURM_JOB_ID", "SLURM_STEP_ID")
            : Stream.of("SLURM_JOB_ID", "PMIX_NAMESPACE", "PMI_JOBID");
    String key =
        names
            .map(name -> environment.getOrDefault(name, "").replaceAll("[^A-Za-z0-9]", "_"))
            .collect(Collectors.joining("-"));
    return new Task(Integer.parseInt(rank), Integer.parseInt(count), onOneHost, key);
  }
}
