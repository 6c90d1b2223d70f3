package dev.solenoid.krylov;

import dev.solenoid.krylov.KrylovResult.Stop;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;

/**
 * Preconditioned conjugate gradients, in the flexible form: each direction is made conjugate to the
 * last explicitly, so the preconditioner need only be symmetric to single precision.
 */
public final class ConjugateGradient {
  private final Communicator communicator;
  private final int size;
  private final Operator matrix;
  private final Operator preconditioner;
  private final double[] residual;
  private final double[] direction;
  private final double[] product;
  private final WorkVector rounded;
  private final WorkVector preconditioned;
  private final double[] sums = new double[2];

  /** A solver for a symmetric positive (semi)definite matrix. Not collective. */
  public ConjugateGradient(
      Communicator communicator,
      int ownedUnknowns,
      Operator matrix,
      Operator preconditioner,
      Precision precision) {
    this.communicator = communicator;
    this.size = ownedUnknowns;
    this.matrix = matrix;
    this.preconditioner = preconditioner;
    residual = Storage.doubles(size);
    direction = Storage.doubles(size);
    product = Storage.doubles(size);
    rounded = WorkVector.zeros(precision, size);
    preconditioned = WorkVector.zeros(precision, size);
  }

  /**
   * Solves from zero until the residual has fallen by the tolerance, overwriting {@code x}.
   * Collective.
   */
  public KrylovResult solve(double[] b, double[] x, double tolerance, int maxIterations) {
    Arrays.fill(x, 0, size, 0);
    System.arraycopy(b, 0, residual, 0, size);
    double initial = residualNorm();
    if (initial == 0) {
      return new KrylovResult(Stop.REACHED, 0, 0);
    }
    int iterations = 0;
    Arrays.fill(direction, 0);
    double norm = initial;
    double curvature = 0;
    boolean sound = Double.isFinite(initial);
    while (sound && norm > tolerance * initial && iterations < maxIterations) {
      nextDirection(norm, curvature);
      curvature = step(x);
      sound = curvature > 0 && Double.isFinite(curvature);
      if (sound) {
        norm = residualNorm();
        iterations++;
      }
    }

    matrix.apply(WorkVector.of(x), WorkVector.of(product));
    for (int i = 0; i < size; i++) {
      residual[i] = b[i] - product[i];
    }
    double reached = residualNorm() / initial;
    Stop stop;
    if (reached <= tolerance) {
      stop = Stop.REACHED;
    } else if (!sound || Double.isNaN(reached)) {
      stop = Stop.BREAKDOWN;
    } else {
      stop = norm <= tolerance * initial ? Stop.STAGNATED : Stop.ITERATION_LIMIT;
    }
    return new KrylovResult(stop, iterations, reached);
  }

  /** The length of a direction is free, so the residual enters float with norm one. */
  private void nextDirection(double norm, double lastCurvature) {
    rounded.copyFrom(1 / norm, WorkVector.of(residual), 0, 0, size);
    preconditioner.apply(rounded, preconditioned);
    double overlap = preconditioned.dot(product, 0, size);
    double factor = lastCurvature == 0 ? 0 : communicator.sum(overlap) / lastCurvature;
    for (int i = 0; i < size; i++) {
      direction[i] = preconditioned.get(i) - factor * direction[i];
    }
  }

  /** Minimizes the energy along the direction, if its curvature allows, and returns that. */
  private double step(double[] x) {
    matrix.apply(WorkVector.of(direction), WorkVector.of(product));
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
