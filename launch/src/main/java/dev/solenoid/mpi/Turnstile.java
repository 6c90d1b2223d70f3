package dev.solenoid.mpi;

import dev.solenoid.parallel.Backoff;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Lets one thread at a time into MPI. Asking the library for that, by {@code MPI_THREAD_MULTIPLE},
 * needs special settings in some, and makes others give up their fastest network. It is held for
 * less time than a sleeping thread takes to wake, so those who wait poll.
 */
final class Turnstile {
  private final AtomicBoolean taken = new AtomicBoolean();
  private volatile boolean ranksBarred;

  void enter() {
    enter(false);
  }

  /** Throws once the ranks are barred. */
  void enterAsRank() {
    enter(true);
  }

  private void enter(boolean rank) {
    if (!tryEnter()) {
      long start = System.nanoTime();
      do {
        if (rank && ranksBarred) {
          throw barred();
        }
        Backoff.pause(start);
      } while (!tryEnter());
    }
    if (rank && ranksBarred) {
      leave();
      throw barred();
    }
  }

  boolean tryEnter() {
    return !taken.get() && taken.compareAndSet(false, true);
  }

  void leave() {
    taken.set(false);
  }

  void barRanks() {
    ranksBarred = true;
  }

  private static MpiException barred() {
    return new MpiException("the run has been stopped.");
  }
}
