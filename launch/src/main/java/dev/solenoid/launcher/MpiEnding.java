package dev.solenoid.launcher;

import dev.solenoid.mpi.ControlLine;
import dev.solenoid.mpi.MpiWorld;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Ends all tasks of an MPI run together. Each tells the first task how its ranks ended. That one
 * prints the earliest fault and dismisses the others. {@code MPI_Abort} is only the last resort: it
 * adds messages of its own, and under srun it loses the status.
 */
final class MpiEnding {
  private static final int POLL_MILLIS = 10;
  private static final Duration AFTER_FAULT = Duration.ofSeconds(15);
  private static final Duration AFTER_SUCCESS = Duration.ofMinutes(5);

  /** As a task's report, that its ranks have finished; as the dismissal, that all have. */
  private static final String SOUND = "0";

  private static final String STOP = "1";

  private final MpiWorld world;
  private final CountDownLatch ranksEnded = new CountDownLatch(1);
  private volatile int ownStatus;
  private volatile @Nullable Throwable ownFault;

  MpiEnding(MpiWorld world) {
    this.world = world;
  }

  /** Runs this task's ranks in the background, and returns its exit status. Collective. */
  int supervise(IntSupplier ranks) {
    ControlLine line = world.openControlLine();
    Background.start("ranks", () -> runRanks(ranks));
    try {
      return world.task() == 0 ? lead(line) : follow(line);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return abort(new RunFailure("the run was interrupted."));
    }
  }

  /** Ends MPI after a fault, and returns the status. Collective. */
  int close(int status) {
    return close(status, AFTER_FAULT);
  }

  /** For a fault of which the other tasks cannot be told. Does not return. */
  int abort(Throwable fault) {
    int status = Faults.report(fault, System.err);
    Deadline deadline = new Deadline(Launch.PATIENCE.multipliedBy(2), () -> status);
    world.abort(status);
    deadline.meet();
    Runtime.getRuntime().halt(status);
    return status;
  }

  private int close(int status, Duration limit) {
    Deadline deadline = new Deadline(limit, () -> status);
    world.close();
    deadline.meet();
    return status;
  }

  private void runRanks(IntSupplier ranks) {
    try {
      ownStatus = ranks.getAsInt();
    } catch (Throwable fault) {
      ownFault = fault;
    } finally {
      ranksEnded.countDown();
    }
  }

  private int lead(ControlLine line) throws InterruptedException {
    Throwable fault = awaitAllOrFault(line);
    stopRanks();
    int status = fault == null ? ownStatus : Faults.report(fault, System.err);
    System.out.flush();
    for (int task = 1; task < world.tasks(); task++) {
      line.send(task, fault == null ? SOUND : STOP);
    }
    return close(status, fault == null ? AFTER_SUCCESS : AFTER_FAULT);
  }

  private @Nullable Throwable awaitAllOrFault(ControlLine line) throws InterruptedException {
    int running = world.tasks() - 1;
    while (true) {
      boolean ended = hasEnded();
      if (ownFault != null || (ended && running == 0)) {
        return ownFault;
      }
      Optional<String> report = line.poll();
      if (report.isEmpty()) {
        pause();
      } else if (report.get().equals(SOUND)) {
        running--;
      } else {
        return decode(report.get());
      }
    }
  }

  private int follow(ControlLine line) throws InterruptedException {
    Optional<String> dismissal = line.poll();
    for (; dismissal.isEmpty() && !hasEnded(); dismissal = line.poll()) {
      pause();
    }
    Throwable fault = ownFault;
    if (dismissal.isEmpty()) {
      line.send(0, fault == null ? SOUND : encode(fault));
    }
    long reported = System.nanoTime();
    for (; dismissal.isEmpty(); dismissal = line.poll()) {
      if (fault != null && System.nanoTime() - reported > AFTER_FAULT.toNanos()) {
        return abort(fault);
      }
      pause();
    }
    stopRanks();
    return close(0, dismissal.get().equals(SOUND) ? AFTER_SUCCESS : AFTER_FAULT);
  }

  /** Gives the ranks time to remove their unfinished files. */
  private void stopRanks() throws InterruptedException {
    world.barRanks();
    awaitRanks(Launch.PATIENCE.toMillis());
  }

  private void pause() throws InterruptedException {
    if (hasEnded()) {
      TimeUnit.MILLISECONDS.sleep(POLL_MILLIS);
    } else {
      awaitRanks(POLL_MILLIS);
    }
  }

  private boolean awaitRanks(long millis) throws InterruptedException {
    return ranksEnded.await(millis, TimeUnit.MILLISECONDS);
  }

  private boolean hasEnded() {
    return ranksEnded.getCount() == 0;
  }

  /** The status, which is one digit, and then the message. */
  private static String encode(Throwable fault) {
    return Faults.status(fault) + Faults.message(fault, Faults.isDebugging());
  }

  private static RunFailure decode(String report) {
    return new RunFailure(report.substring(1), Character.digit(report.charAt(0), 10));
  }
}
