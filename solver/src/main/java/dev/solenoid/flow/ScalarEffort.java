package dev.solenoid.flow;

/**
 * How the solves of some scalars have ended.
 *
 * @param steps those in pseudo-time, of a steady problem that needed any
 * @param residual relative, of the worst scalar
 * @param failure why they have not converged, in sentences; empty if they have
 */
public record ScalarEffort(int iterations, int steps, double residual, String failure) {
  public static final ScalarEffort NONE = new ScalarEffort(0, 0, 0, "");

  public boolean converged() {
    return failure.isEmpty();
  }

  /** This and another as one. */
  public ScalarEffort and(ScalarEffort other) {
    return new ScalarEffort(
        iterations + other.iterations,
        steps + other.steps,
        Math.max(residual, other.residual),
        converged() ? other.failure : failure);
  }
}
