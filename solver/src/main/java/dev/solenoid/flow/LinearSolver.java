package dev.solenoid.flow;

import java.util.Locale;

/** What preconditions GMRES. */
public enum LinearSolver {
  /**
   * Whichever is predicted to be quicker and fits; a factorisation also where the iteration stalls.
   */
  AUTO,

  /** A sparse factorisation. */
  DIRECT,

  /** Multigrid in an auxiliary space. */
  ITERATIVE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
