package dev.solenoid.element;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A rule for the mean over the unit simplex: a product of Gauss-Jacobi rules in collapsed
 * coordinates. All points lie inside, and all weights are positive.
 */
public record Quadrature(double[][] points, double[] weights) {
  private static final Map<List<Integer>, Quadrature> KNOWN = new ConcurrentHashMap<>();

  /**
   * A rule that is exact up to a total degree. It is shared, so its arrays are not to be changed.
   */
  public static Quadrature of(int dimension, int degree) {
    return KNOWN.computeIfAbsent(List.of(dimension, degree), absent -> make(dimension, degree));
  }

  private static Quadrature make(int dimension, int degree) {
    if (dimension == 0) {
      return new Quadrature(new double[1][0], new double[] {1});
    }
    Quadrature base = make(dimension - 1, degree);
    double[] heights = roots(degree / 2 + 1, dimension - 1);
    double[][] points = new double[heights.length * base.size()][dimension];
    double[] weights = new double[points.length];
    int next = 0;
    for (double height : heights) {
      double weight = christoffelNumber(heights.length, dimension - 1, height);
      for (int q = 0; q < base.size(); q++, next++) {
        for (int axis = 0; axis < dimension - 1; axis++) {
          points[next][axis] = (1 - height) * base.points[q][axis];
        }
        points[next][dimension - 1] = height;
        weights[next] = weight * base.weights[q];
      }
    }
    return new Quadrature(points, weights);
  }

  public int size() {
    return weights.length;
  }

  /** The roots in (0, 1) of a Jacobi polynomial, by Newton's method with deflation. */
  private static double[] roots(int degree, int alpha) {
    double[] roots = new double[degree];
    for (int i = 0; i < degree; i++) {
      // From the left of all remaining roots, the iteration rises to the nearest one.
      double t = 0;
      for (int step = 0; step < 200; step++) {
        double[] jacobi = Jacobi.evaluate(degree, alpha, t, 1);
        double found = 0;
        for (int k = 0; k < i; k++) {
          found += 1 / (t - roots[k]);
        }
        double change = jacobi[0] / (jacobi[1] - found * jacobi[0]);
        t -= change;
        if (Math.abs(change) < 1e-15) {
          break;
        }
      }
      roots[i] = t;
    }
    return roots;
  }

  private static double christoffelNumber(int points, int alpha, double t) {
    double sum = 0;
    for (int n = 0; n < points; n++) {
      double value = Jacobi.evaluate(n, alpha, t, 1)[0];
      sum += value * value * (2 * n + alpha + 1);
    }
    return (alpha + 1) / sum;
  }
}
