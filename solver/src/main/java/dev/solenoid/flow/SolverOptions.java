package dev.solenoid.flow;

import dev.solenoid.precondition.PreconditionerOptions;

/**
 * How the linear system is solved.
 *
 * @param tolerance the residual to reach, relative to the right-hand side; see also {@link
 *     #errorBound}
 * @param restart the most basis vectors that GMRES keeps
 * @param maxSteps the most linear solves for a nonlinear problem, each of up to {@code
 *     maxIterations}
 */
public record SolverOptions(
    double tolerance,
    int maxIterations,
    int restart,
    PreconditionerOptions preconditioner,
    int maxSteps,
    LinearSolver linear) {
  public static final int DEFAULT_STEPS = 100;
  public static final int MOST_RESTART = 10_000;

  public static final SolverOptions DEFAULT =
      new SolverOptions(1e-8, 500, 100, PreconditionerOptions.FAST);

  public SolverOptions(
      double tolerance, int maxIterations, int restart, PreconditionerOptions preconditioner) {
    this(tolerance, maxIterations, restart, preconditioner, DEFAULT_STEPS, LinearSolver.AUTO);
  }

  public SolverOptions withLimits(int iterations, int steps) {
    return new SolverOptions(tolerance, iterations, restart, preconditioner, steps, linear);
  }

  public SolverOptions withTolerance(double value) {
    return new SolverOptions(value, maxIterations, restart, preconditioner, maxSteps, linear);
  }

  public SolverOptions withKrylov(int basisVectors, PreconditionerOptions choices) {
    return new SolverOptions(tolerance, maxIterations, basisVectors, choices, maxSteps, linear);
  }

  public SolverOptions with(LinearSolver choice) {
    return new SolverOptions(tolerance, maxIterations, restart, preconditioner, maxSteps, choice);
  }

  /** What the error estimate and the imbalance must not exceed. */
  public double errorBound() {
    return Convergence.ERROR_PER_TOLERANCE * tolerance;
  }
}
