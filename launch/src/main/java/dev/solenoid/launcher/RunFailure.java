package dev.solenoid.launcher;

/** A failed run whose message is ready to be shown. */
final class RunFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  RunFailure(String message) {
    this(message, 1);
  }

  RunFailure(String message, int status) {
    super(message);
    this.status = status;
  }

  /** A process has gone without a word. */
  static RunFailure lost(String who) {
    return new RunFailure(
        who
            + " ended unexpectedly, so the run was stopped. Its JVM was killed or crashed,"
            + " perhaps for lack of memory, or its machine is out of reach.");
  }

  int status() {
    return status;
  }
}
