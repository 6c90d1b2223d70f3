package dev.solenoid.mesh;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The Lagrange polynomials of one degree on a simplex, for equally spaced nodes. Reference axis
 * {@code a} runs from corner 0 to corner {@code a + 1}. Immutable.
 */
public final class LagrangeShape {
  private final int dimension;
  private final int degree;
  private final List<int[]> nodes = new ArrayList<>();

  public LagrangeShape(int dimension, int degree) {
    this.dimension = dimension;
    this.degree = degree;
    addNodes(new int[dimension + 1], dimension, degree);
  }

  private void addNodes(int[] partial, int corner, int remaining) {
    for (int steps = corner == 0 ? remaining : 0; steps <= remaining; steps++) {
      partial[corner] = steps;
      if (corner == 0) {
        nodes.add(partial.clone());
      } else {
        addNodes(partial, corner - 1, remaining - steps);
      }
    }
  }

  public int dimension() {
    return dimension;
  }

  public int degree() {
    return degree;
  }

  public int size() {
    return nodes.size();
  }

  /** The degree times a node's barycentric coordinate for a corner. */
  public int steps(int node, int corner) {
    return nodes.get(node)[corner];
  }

  /** A node's reference coordinates. */
  public double[] point(int node) {
    return IntStream.rangeClosed(1, dimension)
        .mapToDouble(corner -> (double) steps(node, corner) / degree)
        .toArray();
  }

  /** A node's barycentric coordinates. */
  public double[] weights(int node) {
    double[] weights = new double[dimension + 1];
    for (int corner = 0; corner <= dimension; corner++) {
      weights[corner] = (double) steps(node, corner) / degree;
    }
    return weights;
  }

  /** The values at barycentric coordinates. On a facet, both its cells get the same bits. */
  public double[] values(double[] weights) {
    double[] values = new double[size()];
    for (int node = 0; node < values.length; node++) {
      int[] steps = nodes.get(node);
      values[node] = 1;
      for (int corner = 0; corner <= dimension; corner++) {
        for (int n = 0; n < steps[corner]; n++) {
          values[node] *= (degree * weights[corner] - n) / (n + 1);
        }
      }
    }
    return values;
  }

  /**
   * Row 0 has the values at a point, and row {@code 1 + a} the derivatives along axis a. Each is
   * Silvester's product of one polynomial for each corner.
   */
  public double[][] valuesAndDerivatives(double[] point) {
    double[][] factors = new double[dimension + 1][degree + 1];
    double[][] slopes = new double[dimension + 1][degree + 1];
    for (int corner = 0; corner <= dimension; corner++) {
      double weight = corner > 0 ? point[corner - 1] : 1;
      for (int a = 0; corner == 0 && a < dimension; a++) {
        weight -= point[a];
      }
      factors[corner][0] = 1;
      for (int n = 0; n < degree; n++) {
        factors[corner][n + 1] = factors[corner][n] * (degree * weight - n) / (n + 1);
        slopes[corner][n + 1] =
            (slopes[corner][n] * (degree * weight - n) + factors[corner][n] * degree) / (n + 1);
      }
    }
    double[][] table = new double[1 + dimension][size()];
    for (int node = 0; node < size(); node++) {
      int[] steps = nodes.get(node);
      double value = factors[0][steps[0]];
      for (int a = 0; a < dimension; a++) {
        table[1 + a][node] = -slopes[0][steps[0]];
      }
      for (int corner = 1; corner <= dimension; corner++) {
        for (int a = 0; a < dimension; a++) {
          table[1 + a][node] *= factors[corner][steps[corner]];
        }
        table[corner][node] += value * slopes[corner][steps[corner]];
        value *= factors[corner][steps[corner]];
      }
      table[0][node] = value;
    }
    return table;
  }
}
