package dev.solenoid.report;

import dev.solenoid.element.CellField;
import dev.solenoid.element.SimplexBasis;
import java.util.ArrayList;
import java.util.List;

/**
 * Fields on one cell in Lagrange form. That is the same polynomial as in the cell basis, and takes
 * only a few products for each point.
 */
final class Interpolant {
  private final int dimension;
  private final int degree;
  private final List<CellField> fields;
  private final int[][] nodes;
  private final double[][] basisAtNodes;
  private final double[][] nodeValues;
  private final double[][] factors;
  private final double[] weights;

  Interpolant(int dimension, int degree, List<CellField> fields) {
    this.dimension = dimension;
    this.degree = degree;
    this.fields = fields;
    List<int[]> lattice = new ArrayList<>();
    for (int k = 0; k <= (dimension == 3 ? degree : 0); k++) {
      for (int j = 0; j + k <= degree; j++) {
        for (int i = 0; i + j + k <= degree; i++) {
          lattice.add(new int[] {degree - i - j - k, i, j, k});
        }
      }
    }
    nodes = lattice.toArray(new int[0][]);
    SimplexBasis basis = new SimplexBasis(dimension, degree);
    basisAtNodes = new double[nodes.length][];
    double[] point = new double[dimension];
    for (int node = 0; node < nodes.length; node++) {
      for (int axis = 0; axis < dimension; axis++) {
        point[axis] = (double) nodes[node][axis + 1] / degree;
      }
      basisAtNodes[node] = basis.values(point);
    }
    int components = 0;
    for (CellField field : fields) {
      components += field.components();
    }
    nodeValues = new double[components][nodes.length];
    factors = new double[4][degree + 1];
    for (double[] factor : factors) {
      factor[0] = 1;
    }
    weights = new double[nodes.length];
  }

  int components() {
    return nodeValues.length;
  }

  void moveTo(int cell) {
    int row = 0;
    for (CellField field : fields) {
      for (int component = 0; component < field.components(); component++, row++) {
        for (int node = 0; node < nodes.length; node++) {
          nodeValues[row][node] = field.value(cell, component, basisAtNodes[node]);
        }
      }
    }
  }

  /** Fills {@code values} with the components of all fields, by Silvester's product formula. */
  void evaluate(double[] barycentric, double[] values) {
    for (int corner = 0; corner <= dimension; corner++) {
      double[] factor = factors[corner];
      for (int n = 0; n < degree; n++) {
        factor[n + 1] = factor[n] * (degree * barycentric[corner] - n) / (n + 1);
      }
    }
    for (int node = 0; node < nodes.length; node++) {
      int[] n = nodes[node];
      weights[node] = factors[0][n[0]] * factors[1][n[1]] * factors[2][n[2]] * factors[3][n[3]];
    }
    for (int row = 0; row < nodeValues.length; row++) {
      double[] known = nodeValues[row];
      double sum = 0;
      for (int node = 0; node < known.length; node++) {
        sum += known[node] * weights[node];
      }
      values[row] = sum;
    }
  }
}
