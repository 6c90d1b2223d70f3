package dev.solenoid.launcher;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mpi.MpiException;
import dev.solenoid.mpi.MpiLibrary;
import dev.solenoid.mpi.MpiWorld;
import dev.solenoid.parallel.Network;
import dev.solenoid.parallel.ThreadRanks;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A run as one of the tasks of mpirun or srun, or else as the only task, over the machine's MPI.
 * The first task alone carries the message and the exit status.
 *
 * @param ranks the number of ranks that the user asked for, if any
 */
public record MpiStart(@Nullable Integer ranks, int ranksPerTask) {
  /** Each takes a communicator, of which MPICH has about 2,000. */
  private static final int MOST_RANKS_PER_TASK = 1024;

  private static final Duration START = Duration.ofMinutes(5);

  /** Runs this task's ranks of the program, and returns this process's exit status. Collective. */
  public int run(
      Class<? extends RankProgram> program, Function<Placement, List<String>> arguments) {
    return run(program, arguments, Integer.MAX_VALUE);
  }

  /** With a bound on MPI's tags that may be lower than the library's. Collective. */
  int run(
      Class<? extends RankProgram> program,
      Function<Placement, List<String>> arguments,
      int largestTag) {
    Optional<Task> started = Task.find(System.getenv());
    boolean first = started.map(task -> task.rank() == 0).orElse(true);
    Deadline deadline = new Deadline(START, () -> first ? refuse(notAllJoined(), true) : 1);
    MpiWorld world;
    try {
      checkRanksPerTask();
      started.filter(Task::isCounted).ifPresent(task -> checkRanks(task.count()));
      world = new MpiWorld(MpiLibrary.load());
    } catch (InputException | MpiException fault) {
      deadline.meet();
      return refuse(fault, first);
    }
    MpiEnding ending = new MpiEnding(world);
    // A library that does not understand its starter makes each task a world of its own.
    if (started.isPresent() && started.get().contradicts(world.tasks())) {
      deadline.meet();
      Task task = started.get();
      return ending.close(refuse(strangers(world, task), task.speaksAgainst(world.tasks())));
    }
    try {
      checkWorld(world);
    } catch (InputException | MpiException sameOnAllTasks) {
      deadline.meet();
      return ending.close(refuse(sameOnAllTasks, first && world.task() == 0));
    }
    try {
      int[] cores = world.allGather(Runtime.getRuntime().availableProcessors());
      Placement placement =
          Placement.of(world.library().description(), cores, ranksPerTask, System.getenv());
      List<String> fixed = List.copyOf(arguments.apply(placement));
      List<Network> networks = world.connect(ranksPerTask, largestTag);
      deadline.meet();
      IntSupplier ownRanks =
          () ->
              ThreadRanks.runAsTask(
                      world.task(),
                      world.tasks(),
                      networks,
                      Launch.PATIENCE,
                      communicator -> Launch.instantiate(program).run(communicator, fixed))
                  .get(0);
      return ending.supervise(ownRanks);
    } catch (RuntimeException | Error fault) {
      return ending.abort(fault);
    }
  }

  private void checkRanksPerTask() {
    if (ranksPerTask < 1 || ranksPerTask > MOST_RANKS_PER_TASK) {
      throw new InputException(
          "--ranks-per-task must be from 1 to "
              + MOST_RANKS_PER_TASK
              + ", not "
              + ranksPerTask
              + ".");
    }
  }

  private void checkRanks(int tasks) {
    if (ranks != null && ranks != (long) tasks * ranksPerTask) {
      throw new InputException(
          ("--ranks " + ranks + " contradicts " + Wording.count(tasks, "task"))
              + (" of " + Wording.count(ranksPerTask, "rank") + ". Leave --ranks out:")
              + " mpirun or srun sets the tasks, and --ranks-per-task the ranks of each.");
    }
  }

  private static MpiException strangers(MpiWorld world, Task task) {
    return new MpiException(
        (world.library().description() + " sees " + Wording.count(world.tasks(), "task"))
            + (", but " + task.countInWords() + " were started. " + MpiLibrary.REMEDY)
            + (task.isCounted() ? " " + MpiLibrary.SRUN_REMEDY : ""));
  }

  /** Collective. */
  private void checkWorld(MpiWorld world) {
    if (Arrays.stream(world.allGather(ranksPerTask)).anyMatch(other -> other != ranksPerTask)) {
      throw new InputException("--ranks-per-task must be the same for all tasks.");
    }
    checkRanks(world.tasks());
  }

  private static RunFailure notAllJoined() {
    return new RunFailure(
        ("not all tasks joined MPI within " + START.toMinutes() + " minutes.")
            + " Every host needs Java and the MPI library, at the same paths.");
  }

  /** The others end with status 0, or the starter might kill the first before it has spoken. */
  private static int refuse(RuntimeException fault, boolean first) {
    return first ? Faults.report(fault, System.err) : 0;
  }
}
