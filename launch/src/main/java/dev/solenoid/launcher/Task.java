package dev.solenoid.launcher;

import dev.solenoid.fault.InputException;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * This process as one of several that srun, mpirun or mpiexec has started.
 *
 * @param count the number of tasks, or as {@code bound} says the least that there can be
 * @param onOneHost whether all tasks are known to run on this machine
 * @param key the same for all tasks of one start, and fit for a file name
 */
record Task(int rank, int count, boolean onOneHost, String key, Bound bound) {
  /** PALS may tell a task only its own number, and how many there are on its node. */
  enum Bound {
    EXACT,
    /** A lower bound, which the first task has too. */
    SHARED,
    /** A lower bound, which may be above the first task's. */
    OWN
  }

  /** Slurm numbers the batch script and the interactive shell from here up, or below zero. */
  private static final long FIRST_SPECIAL_STEP = 0xfffffff0L;

  private static final String NUMBER = "[0-9]{1,9}";

  Task(int rank, int count, boolean onOneHost, String key) {
    this(rank, count, onOneHost, key, Bound.EXACT);
  }

  static Optional<Task> find(Map<String, String> environment) {
    // An mpirun inside a Slurm job passes on Slurm's variables too, so its own come first.
    if (environment.containsKey("OMPI_COMM_WORLD_RANK")) {
      boolean oneHost = same(environment, "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_SIZE");
      return Optional.of(of(environment, "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", oneHost));
    }
    boolean inStep = isInSlurmStep(environment);
    boolean oneNode = inStep && "1".equals(environment.get("SLURM_STEP_NUM_NODES"));
    if (isUnderPals(environment) && !environment.containsKey("PMI_SIZE")) {
      return Optional.of(uncounted(environment));
    }
    if (environment.containsKey("PMI_RANK") || isUnderPals(environment)) {
      String localCount = isUnderPals(environment) ? "PALS_LOCAL_SIZE" : "MPI_LOCALNRANKS";
      boolean oneHost =
          environment.containsKey(localCount) ? same(environment, "PMI_SIZE", localCount) : oneNode;
      String rankName = environment.containsKey("PMI_RANK") ? "PMI_RANK" : "PALS_RANKID";
      return Optional.of(of(environment, rankName, "PMI_SIZE", oneHost));
    }
    return inStep
        ? Optional.of(of(environment, "SLURM_PROCID", "SLURM_NTASKS", oneNode))
        : Optional.empty();
  }

  /** On a Cray, srun sets the variables of PALS too, and an mpirun may pass on its helper's. */
  static boolean isUnderPals(Map<String, String> environment) {
    return environment.containsKey("PALS_RANKID")
        && !isInSlurmStep(environment)
        && Stream.of("OMPI_COMM_WORLD_RANK", "MPI_LOCALNRANKS").noneMatch(environment::containsKey);
  }

  boolean isCounted() {
    return bound == Bound.EXACT;
  }

  /** Whether this task knows that there are not so many. */
  boolean contradicts(int total) {
    return isCounted() ? total != count : total < count;
  }

  /** Whether it is for this task to say that it contradicts the total: the first may not know. */
  boolean speaksAgainst(int total) {
    return contradicts(total) && (rank == 0 || (bound == Bound.OWN && rank == total));
  }

  /** The count, for a message. */
  String countInWords() {
    return (isCounted() ? "" : "at least ") + count;
  }

  /** This task as one of so many, which it must not contradict. */
  Task among(int total) {
    return isCounted() ? this : new Task(rank, total, bound == Bound.SHARED && total == count, key);
  }

  private static Task uncounted(Map<String, String> environment) {
    String rank = environment.getOrDefault("PALS_RANKID", "");
    if (!rank.matches(NUMBER)) {
      throw new InputException(
          "PALS_RANKID=" + rank + " is no task's number. Unset it, or start the run with mpiexec.");
    }
    int own = Integer.parseInt(rank);
    String local = environment.getOrDefault("PALS_LOCAL_SIZE", "");
    int least = Math.max(own + 1, local.matches(NUMBER) ? Integer.parseInt(local) : 0);
    boolean besideFirst = own == 0 || same(environment, "PALS_RANKID", "PALS_LOCAL_RANKID");
    String key = key(environment, Stream.of("PALS_APID"));
    return new Task(own, least, false, key, besideFirst ? Bound.SHARED : Bound.OWN);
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
    if (!rank.matches(NUMBER)
        || !count.matches(NUMBER)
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
    return new Task(
        Integer.parseInt(rank), Integer.parseInt(count), onOneHost, key(environment, names));
  }

  private static String key(Map<String, String> environment, Stream<String> names) {
    return names
        .map(name -> environment.getOrDefault(name, "").replaceAll("[^A-Za-z0-9]", "_"))
        .collect(Collectors.joining("-"));
  }
}
