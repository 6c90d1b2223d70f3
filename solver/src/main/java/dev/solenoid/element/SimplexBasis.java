package dev.solenoid.element;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Dubiner's polynomials on the unit simplex: ordered by degree, and orthonormal in the mean. */
public final class SimplexBasis {
  private final int dimension;
  private final List<int[]> degrees = new ArrayList<>();

  public SimplexBasis(int dimension, int degree) {
    this.dimension = dimension;
    for (int total = 0; total <= degree; total++) {
      addDegrees(new int[dimension], 0, total);
    }
  }

  private void addDegrees(int[] partial, int axis, int remaining) {
    if (axis == dimension - 1) {
      partial[axis] = remaining;
      degrees.add(partial.clone());
      return;
    }
    for (int n = remaining; n >= 0; n--) {
      partial[axis] = n;
      addDegrees(partial, axis + 1, remaining - n);
    }
  }

  /** The number of polynomials up to a degree. */
  public static int count(int dimension, int degree) {
    int count = degree < 0 ? 0 : 1;
    for (int i = 1; i <= dimension; i++) {
      count = count * (degree + i) / i;
    }
    return count;
  }

  public int size() {
    return degrees.size();
  }

  public double[] values(double[] point) {
    return valuesAndDerivatives(point)[0];
  }

  /** Row 0 has the values at a point, and row {@code 1 + a} the derivatives along axis a. */
  public double[][] valuesAndDerivatives(double[] point) {
    double[][] result = new double[1 + dimension][size()];
    double[] product = new double[1 + dimension];
    for (int i = 0; i < size(); i++) {
      evaluate(degrees.get(i), point, product);
      for (int row = 0; row <= dimension; row++) {
        result[row][i] = product[row];
      }
    }
    return result;
  }

  private void evaluate(int[] degree, double[] point, double[] product) {
    Arrays.fill(product, 0);
    product[0] = 1;
    int lower = 0;
    for (int level = 0; level < dimension; level++) {
      double extent = 1;
      for (int axis = level + 1; axis < dimension; axis++) {
        extent -= point[axis];
      }
      int alpha = 2 * lower + level;
      double[] factor = Jacobi.evaluate(degree[level], alpha, point[level], extent);
      double norm = Math.sqrt((2.0 * degree[level] + alpha + 1) / (level + 1));
      for (int axis = 0; axis < dimension; axis++) {
        double slope = axis == level ? factor[1] : axis > level ? -factor[2] : 0;
        product[1 + axis] = norm * (product[1 + axis] * factor[0] + product[0] * slope);
      }
      product[0] *= norm * factor[0];
      lower += degree[level];
    }
  }
}
