package dev.solenoid.time;

import java.util.Arrays;
import java.util.List;

/** The weights of the polynomial through values at some distinct times, after Lagrange. */
final class Stencil {
  private Stencil() {}

  /** For its value at a time. */
  static double[] values(double[] times, double at) {
    double[] weights = new double[times.length];
    Arrays.setAll(weights, j -> product(times, at, j, j));
    return weights;
  }

  /** For its derivative at a time. */
  static double[] slopes(double[] times, double at) {
    double[] weights = new double[times.length];
    for (int j = 0; j < times.length; j++) {
      for (int k = 0; k < times.length; k++) {
        weights[j] += k == j ? 0 : product(times, at, j, k) / (times[j] - times[k]);
      }
    }
    return weights;
  }

  private static double product(double[] times, double at, int own, int leftOut) {
    double product = 1;
    for (int k = 0; k < times.length; k++) {
      product *= k == own || k == leftOut ? 1 : (at - times[k]) / (times[own] - times[k]);
    }
    return product;
  }

  /** The sum of some arrays, each times its weight. */
  static double[] combine(double[] weights, List<double[]> arrays) {
    double[] sum = new double[arrays.get(0).length];
    for (int j = 0; j < weights.length; j++) {
      double[] values = arrays.get(j);
      for (int i = 0; i < sum.length; i++) {
        sum[i] += weights[j] * values[i];
      }
    }
    return sum;
  }
}
