package dev.solenoid.multigrid;

import dev.solenoid.linalg.Operator;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.IndexMap;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;

/** Estimates the largest eigenvalue of a normalized matrix, from below, by a few Lanczos steps. */
final class SpectralRadius {
  private static final int STEPS = 10;
  private static final double EXHAUSTED = 1e-8;

  private SpectralRadius() {}

  /** Collective. */
  static double estimate(Operator matrix, IndexMap nodes, int blockSize) {
    Communicator communicator = nodes.communicator();
    int n = nodes.ownedCount() * blockSize;
    long first = nodes.firstGlobal() * blockSize;
    double[] previous = new double[n];
    double[] current = new double[n];
    double[] next = new double[n];
    Arrays.setAll(next, i -> HashCommon.murmurHash3(first + i + 1) * 0x1p-63);
    double[] diagonal = new double[STEPS];
    double[] beside = new double[STEPS];
    int steps = 0;
    for (; steps < STEPS; steps++) {
      double length = Math.sqrt(communicator.sum(dot(next, next)));
      if (!(length > EXHAUSTED)) {
        break;
      }
      System.arraycopy(current, 0, previous, 0, n);
      Arrays.fill(current, 0);
      add(1 / length, next, current);
      matrix.apply(current, next);
      beside[steps] = steps == 0 ? 0 : length;
      diagonal[steps] = communicator.sum(dot(current, next));
      add(-diagonal[steps], current, next);
      add(-beside[steps], previous, next);
    }
    return largestEigenvalue(diagonal, beside, steps);
  }

  /** Bisection on the tridiagonal matrix. A unit diagonal puts the answer at 1 or above. */
  private static double largestEigenvalue(double[] diagonal, double[] beside, int size) {
    double low = 1;
    double high = 1;
    for (int i = 0; i < size; i++) {
      high += Math.abs(diagonal[i]) + beside[i];
    }
    for (int halving = 0; halving < 30; halving++) {
      double shift = (low + high) / 2;
      double pivot = 1;
      for (int i = 0; i < size && pivot > 0; i++) {
        pivot = shift - diagonal[i] - beside[i] * beside[i] / pivot;
      }
      if (pivot > 0) {
        high = shift;
      } else {
        low = shift;
      }
    }
    return high;
  }

  private static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  private static void add(double factor, double[] x, double[] y) {
    for (int i = 0; i < x.length; i++) {
      y[i] += factor * x[i];
    }
  }
}
