package dev.solenoid.krylov;

import java.util.List;

/**
 * How an iteration ended.
 *
 * @param residual the true residual over the right-hand side, recomputed at the end
 * @param history the relative residual before the first iteration and after each one
 */
public record Convergence(Outcome outcome, int iterations, double residual, List<Double> history) {
  /** Why it stopped. */
  public enum Outcome {
    CONVERGED,
    ITERATION_LIMIT,
    STAGNATED,
    BREAKDOWN
  }

  public boolean converged() {
    return outcome == Outcome.CONVERGED;
  }
}
