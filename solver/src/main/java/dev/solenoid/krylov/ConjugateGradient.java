package dev.solenoid.krylov;

import dev.solenoid.krylov.Convergence.Outcome;
import dev.solenoid.linalg.FloatOperator;
import dev.solenoid.linalg.Operator;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Preconditioned conjugate gradients, in the flexible form: each direction is made conjugate to the
 * last explicitly, so the preconditioner need only be symmetric to single precision.
 */
public final class ConjugateGradient {
  private final Communicator communicator;
  private final int size;
  private final Operator matrix;
  private final FloatOperator preconditioner;
  private final double[] residual;
  private final double[] direction;
  private final double[] product;
  private final float[] rounded;
  private final float[] preconditioned;
  private final double[] sums = new double[2];

  /** A solver for a symmetric positive (semi)definite matrix. Not collective. */
  public ConjugateGradient(
      Communicator communicator, int ownedUnknowns, Operator matrix, FloatOperator preconditioner) {
    this.communicator = communicator;
    this.size = ownedUnknowns;
    this.matrix = matrix;
    this.preconditioner = preconditioner;
    residual = new double[size];
    direction = new double[size];
    product = new double[size];
    rounded = new float[size];
    preconditioned = new float[size];
  }

  /**
   * Solves from zero until the residual has fallen by the tolerance, overwriting {@code x}.
   * Collective.
   */
  public Convergence solve(double[] b, double[] x, double tolerance, int maxIterations) {
    Arrays.fill(x, 0, size, 0);
    System.arraycopy(b, 0, residual, 0, size);
    double initial = residualNorm();
    if (initial == 0) {
      return new Convergence(Outcome.CONVERGED, 0, 0, List.of(0.0));
    }
    DoubleArrayList history = new DoubleArrayList(Math.min(maxIterations, 1000) + 1);
    history.add(1);
    Arrays.fill(direction, 0);
    double norm = initial;
    double curvature = 0;
    boolean sound = Double.isFinite(initial);
    while (sound && norm > tolerance * initial && history.size() <= maxIterations) {
      nextDirection(norm, curvature);
      curvature = step(x);
      sound = curvature > 0 && Double.isFinite(curvature);
      if (sound) {
        norm = residualNorm();
        history.add(norm / initial);
      }
    }

    matrix.apply(x, product);
    for (int i = 0; i < size; i++) {
      residual[i] = b[i] - product[i];
    }
    double reached = residualNorm() / initial;
    Outcome outcome;
    if (reached <= tolerance) {
      outcome = Outcome.CONVERGED;
    } else if (!sound || Double.isNaN(reached)) {
      outcome = Outcome.BREAKDOWN;
    } else {
      outcome = norm <= tolerance * initial ? Outcome.STAGNATED : Outcome.ITERATION_LIMIT;
    }
    return new Convergence(outcome, history.size() - 1, reached, List.copyOf(history));
  }

  /** The length of a direction is free, so the residual enters float with norm one. */
  private void nextDirection(double norm, double lastCurvature) {
    for (int i = 0; i < size; i++) {
      rounded[i] = (float) (residual[i] / norm);
    }
    preconditioner.apply(rounded, preconditioned);
    double overlap = 0;
    for (int i = 0; i < size; i++) {
      overlap += preconditioned[i] * product[i];
    }
    double factor = lastCurvature == 0 ? 0 : communicator.sum(overlap) / lastCurvature;
    for (int i = 0; i < size; i++) {
      direction[i] = preconditioned[i] - factor * direction[i];
    }
  }

  /** Minimizes the energy along the direction, if its curvature allows, and returns that. */
  private double step(double[] x) {
    matrix.apply(direction, product);
    sums[0] = dot(direction, product);
    sums[1] = dot(direction, residual);
    communicator.allReduce(sums, 2, Reduction.SUM);
    if (sums[0] > 0) {
      double length = sums[1] / sums[0];
      for (int i = 0; i < size; i++) {
        x[i] += length * direction[i];
        residual[i] -= length * product[i];
      }
    }
    return sums[0];
  }

  private double residualNorm() {
    return Math.sqrt(communicator.sum(dot(residual, residual)));
  }

  private double dot(double[] u, double[] v) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += u[i] * v[i];
    }
    return sum;
  }
}
