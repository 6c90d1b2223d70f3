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

  int status() {
    return status;
  }
}
