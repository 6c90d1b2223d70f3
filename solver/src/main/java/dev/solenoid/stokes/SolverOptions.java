package dev.solenoid.stokes;

import dev.solenoid.precondition.PreconditionerOptions;

/**
 * How the linear system is solved.
 *
 * @param tolerance the residual to reach, relative to the right-hand side; see also {@link
 *     #errorBound}
 * @param restart the most basis vectors that GMRES keeps
 */
public record SolverOptions(
    double tolerance, int maxIterations, int restart, PreconditionerOptions preconditioner) {
  public static final SolverOptions DEFAULT =
      new SolverOptions(1e-8, 500, 100, PreconditionerOptions.FAST);

  public SolverOptions withTolerance(double value) {
    return new SolverOptions(value, maxIterations, restart, preconditioner);
  }

  /** What the error estimate and the imbalance must not exceed. */
  public double errorBound() {
    return Convergence.ERROR_PER_TOLERANCE * tolerance;
  }
}
