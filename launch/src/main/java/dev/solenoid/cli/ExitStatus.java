package dev.solenoid.cli;

/** The statuses that commands return. An unforeseen fault gives 1. */
final class ExitStatus {
  static final int SOLVED = 0;
  static final int BAD_INPUT = 2;
  static final int NOT_CONVERGED = 3;

  private ExitStatus() {}
}
