package dev.solenoid.launcher;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/** Halts the JVM unless it is met in time. It guards calls that nothing can interrupt. */
final class Deadline {
  private final CountDownLatch met = new CountDownLatch(1);

  /** The supplier is asked for the exit status once the time is up, and may print. */
  Deadline(Duration time, IntSupplier status) {
    Background.start(
        "deadline",
        () -> {
          try {
            if (!met.await(time.toMillis(), TimeUnit.MILLISECONDS)) {
              Runtime.getRuntime().halt(status.getAsInt());
            }
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        });
  }

  void meet() {
    met.countDown();
  }
}
