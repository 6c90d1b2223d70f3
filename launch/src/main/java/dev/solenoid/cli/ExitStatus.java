package dev.solenoid.cli;

import dev.solenoid.study.Verdict;

/** The statuses that commands return. An unforeseen fault gives 1. */
final class ExitStatus {
  static final int SOLVED = 0;
  static final int BAD_INPUT = 2;
  static final int NOT_CONVERGED = 3;
  static final int TARGET_MISSED = 4;

  private ExitStatus() {}

  /** That of a flow which has converged. */
  static int of(Verdict verdict) {
    return verdict.notes().isEmpty()
        ? SOLVED
        : verdict.rounds() != null ? TARGET_MISSED : NOT_CONVERGED;
  }
}
