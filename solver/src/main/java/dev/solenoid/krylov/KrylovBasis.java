package dev.solenoid.krylov;

import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** An orthonormal basis, grown by classical Gram-Schmidt with one reduction per vector. */
final class KrylovBasis {
  /** Entries of the new vector that stay in the cache while all the old ones pass by. */
  static final int CHUNK = 4096;

  /** With less of its squared length left, a vector is orthogonalized a second time. */
  private static final double CANCELLATION = 1e-6;

  /** So is every vector, once lengths that should be one have drifted this far. */
  private static final double DRIFT = 1e-5;

  private final Communicator communicator;
  private final int unknowns;
  private final List<double[]> vectors = new ArrayList<>();
  private final List<double[]> coefficients = new ArrayList<>();
  private double[] products = new double[0];
  private boolean drifted;

  KrylovBasis(Communicator communicator, int unknowns) {
    this.communicator = communicator;
    this.unknowns = unknowns;
  }

  double[] vector(int j) {
    if (j == vectors.size()) {
      vectors.add(Storage.doubles(unknowns));
      coefficients.add(new double[j + 1]);
      products = new double[j + 2];
    }
    return vectors.get(j);
  }

  /** Normalizes the first vector, whose length is given, and copies it to {@code rounded}. */
  void start(double length, float[] rounded) {
    drifted = false;
    scale(vector(0), 1 / length, 0, unknowns, rounded);
  }

  /**
   * Makes vector {@code j} orthonormal to the earlier ones, and copies it to {@code rounded}.
   * Collective.
   *
   * @return its former coordinates in the basis
   */
  double[] orthonormalize(int j, float[] rounded) {
    double[] column = coefficients.get(j);
    Arrays.fill(column, 0);
    double remaining = project(j, column);
    drifted |= Math.abs(products[j + 1] - 1) > DRIFT;
    if (drifted || remaining < CANCELLATION * products[j]) {
      subtract(j, 1, rounded);
      remaining = project(j, column);
    }
    column[j] = Math.sqrt(Math.max(remaining, 0));
    subtract(j, column[j] == 0 ? 0 : 1 / column[j], rounded);
    return column;
  }

  /** Adds the projections to {@code column}, and returns the squared length of what is left. */
  private double project(int j, double[] column) {
    Kernels kernels = Kernels.get();
    double[] newest = vectors.get(j);
    double[] previous = vectors.get(j - 1);
    Arrays.fill(products, 0);
    for (int at = 0; at < unknowns; at += CHUNK) {
      int count = Math.min(CHUNK, unknowns - at);
      for (int i = 0; i <= j; i++) {
        products[i] += kernels.dot(vectors.get(i), at, newest, at, count);
      }
      products[j + 1] += kernels.dot(previous, at, previous, at, count);
    }
    communicator.allReduce(products, j + 2, Reduction.SUM);
    double remaining = products[j];
    for (int i = 0; i < j; i++) {
      column[i] += products[i];
      remaining -= products[i] * products[i];
    }
    return remaining;
  }

  private void subtract(int j, double factor, float[] rounded) {
    double[] newest = vectors.get(j);
    for (int at = 0; at < unknowns; at += CHUNK) {
      int count = Math.min(CHUNK, unknowns - at);
      for (int i = 0; i < j; i++) {
        Kernels.get().addScaled(-products[i], vectors.get(i), at, newest, at, count);
      }
      scale(newest, factor, at, at + count, rounded);
    }
  }

  private static void scale(double[] v, double factor, int from, int to, float[] rounded) {
    for (int i = from; i < to; i++) {
      v[i] *= factor;
      rounded[i] = (float) v[i];
    }
  }
}
