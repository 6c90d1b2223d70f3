package dev.solenoid.krylov;

import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An orthonormal basis, grown by classical Gram-Schmidt with one reduction per vector.
 *
 * <p>The caller chooses each vector's precision. A vector's rounding enters the result times the
 * residual at its step, so only the first vectors of a deep solve need double precision.
 */
final class KrylovBasis {
  /** Entries of the new vector that stay in the cache while all the old ones pass by. */
  private static final int CHUNK = 16_384;

  /** With less of its squared length left, a vector is orthogonalized a second time. */
  private static final double CANCELLATION = 1e-4;

  /** So is every vector, once lengths that should be one have drifted this far. */
  private static final double DRIFT = 1e-3;

  private final Communicator communicator;
  private final int unknowns;
  private final List<WorkVector> vectors = new ArrayList<>();
  private final List<double[]> coefficients = new ArrayList<>();
  private double[] products = new double[0];

  /** Measured with the next reduction, since a vector is scaled by an estimate of its length. */
  private double[] squaredLengths = new double[0];

  private int size;
  private double newestSquared;
  private double newLength;
  private boolean drifted;

  KrylovBasis(Communicator communicator, int unknowns) {
    this.communicator = communicator;
    this.unknowns = unknowns;
  }

  WorkVector newest() {
    return vectors.get(size - 1);
  }

  /** Starts again from a vector of a known length. */
  void start(WorkVector first, double length, Precision precision) {
    size = 0;
    drifted = false;
    append(first, 1 / length, precision);
  }

  /**
   * The coordinates of a vector in the basis that {@link #extend} would make. It may lose parts
   * that lie in the present one. Collective.
   */
  double[] coordinates(WorkVector vector) {
    return orthogonalize(vector.doubles(), coefficients.get(size - 1));
  }

  /**
   * Takes up again the vector whose coordinates were taken last, to {@link #extend} by it. Those
   * stay as their owner has left them. Collective.
   */
  void recall(WorkVector vector) {
    orthogonalize(vector.doubles(), new double[size + 1]);
  }

  private double[] orthogonalize(double[] w, double[] column) {
    Arrays.fill(column, 0);
    double remaining = project(w, column);
    drifted |= Math.abs(products[size + 1] - 1) > DRIFT;
    if (drifted || remaining < CANCELLATION * products[size]) {
      for (int at = 0; at < unknowns; at += CHUNK) {
        subtract(w, at);
      }
      remaining = project(w, column);
    }
    newLength = Math.sqrt(Math.max(remaining, 0));
    column[size] = newLength;
    return column;
  }

  /** Adds the new part of the vector whose coordinates were taken last, and overwrites that. */
  void extend(WorkVector vector, Precision precision) {
    append(vector, newLength == 0 ? 0 : 1 / newLength, precision);
  }

  /** Writes the vector that has some coordinates. */
  void combine(double[] coordinates, double[] result) {
    Arrays.fill(result, 0);
    addCombination(coordinates, vectors, result, unknowns);
  }

  static void addCombination(double[] weights, List<WorkVector> vectors, double[] sum, int length) {
    for (int at = 0; at < length; at += CHUNK) {
      for (int j = 0; j < weights.length; j++) {
        vectors.get(j).addTo(weights[j], sum, at, Math.min(CHUNK, length - at));
      }
    }
  }

  /** Adds the projections to {@code column}, and returns the squared length of what is left. */
  private double project(double[] w, double[] column) {
    Arrays.fill(products, 0);
    for (int at = 0; at < unknowns; at += CHUNK) {
      int count = Math.min(CHUNK, unknowns - at);
      for (int i = 0; i < size; i++) {
        products[i] += vectors.get(i).dot(w, at, count);
      }
      products[size] += Kernels.get().dot(w, at, w, at, count);
    }
    products[size + 1] = newestSquared;
    communicator.allReduce(products, size + 2, Reduction.SUM);
    double remaining = products[size];
    squaredLengths[size - 1] = products[size + 1] > 0 ? products[size + 1] : 1;
    for (int i = 0; i < size; i++) {
      products[i] /= squaredLengths[i];
      column[i] += products[i];
      remaining -= products[i] * products[i] * squaredLengths[i];
    }
    return remaining;
  }

  private void subtract(double[] w, int at) {
    for (int i = 0; i < size; i++) {
      vectors.get(i).addTo(-products[i], w, at, Math.min(CHUNK, unknowns - at));
    }
  }

  /** Subtracts the last projections, scales what is left and stores it. */
  private void append(WorkVector vector, double factor, Precision precision) {
    if (size == vectors.size()) {
      vectors.add(WorkVector.zeros(precision, unknowns));
      coefficients.add(new double[size + 2]);
      products = Arrays.copyOf(products, size + 3);
      squaredLengths = Arrays.copyOf(squaredLengths, size + 1);
    } else if (vectors.get(size).isSingle() != (precision == Precision.SINGLE)) {
      // Not merely when more is needed: a solve must not depend on the ones before it.
      vectors.set(size, WorkVector.zeros(precision, unknowns));
    }
    double[] w = vector.doubles();
    newestSquared = 0;
    for (int at = 0; at < unknowns; at += CHUNK) {
      int count = Math.min(CHUNK, unknowns - at);
      subtract(w, at);
      newestSquared += factor * factor * Kernels.get().dot(w, at, w, at, count);
      vectors.get(size).copyFrom(factor, vector, at, at, count);
    }
    size++;
  }
}
