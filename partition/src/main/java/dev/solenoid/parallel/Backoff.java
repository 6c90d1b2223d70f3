package dev.solenoid.parallel;

import java.util.concurrent.locks.LockSupport;

/** Pauses a thread that polls: the longer it has waited, the more it leaves its core to others. */
public final class Backoff {
  private static final long SPIN_NANOS = 10_000;
  private static final long YIELD_NANOS = 1_000_000;
  private static final long LONGEST_SLEEP_NANOS = 1_000_000;
  private static final int WAIT_PER_SLEEP = 32;

  private Backoff() {}

  /** One pause of a wait that began at the given {@link System#nanoTime}. */
  public static void pause(long start) {
    long waited = System.nanoTime() - start;
    if (waited < SPIN_NANOS) {
      Thread.onSpinWait();
    } else if (waited < YIELD_NANOS) {
      offerCore();
    } else {
      LockSupport.parkNanos(Math.min(waited / WAIT_PER_SLEEP, LONGEST_SLEEP_NANOS));
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // The shortest sleep lasts as long as many messages.
  private static void offerCore() {
    Thread.yield();
  }
}
