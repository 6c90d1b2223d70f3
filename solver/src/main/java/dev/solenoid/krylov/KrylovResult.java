package dev.solenoid.krylov;

/**
 * How a Krylov method ended.
 *
 * @param residual the residual over the right-hand side
 */
public record KrylovResult(Stop stop, int iterations, double residual) {
  /** Why it stopped. */
  public enum Stop {
    REACHED,
    ITERATION_LIMIT,
    STAGNATED,
    BREAKDOWN
  }

  public boolean converged() {
    return stop == Stop.REACHED;
  }
}
