package dev.solenoid.element;

import dev.solenoid.mesh.LagrangeShape;

/**
 * The true shape of a cell at one point. A curved cell is the image of its straight cell, under a
 * map with the derivative {@code F} and {@code J = det F}. Volumes grow by {@code J}, a tangent
 * {@code t} becomes {@code F t}, a normal times its area becomes {@code J F^-T n}, and a velocity
 * {@code F u / J}. On a straight cell {@code F} is the identity.
 *
 * <p>Vectors have three entries, also in 2D, and a result must not be the argument. An instance is
 * a workspace for one thread.
 */
public final class MapPoint {
  private static final double[][] NO_TABLE = {};

  private final double[] arm = new double[3];
  private final double[] place = new double[3];

  /** The columns of {@code F}, and of {@code J F^-T}. */
  private final double[][] derivative = new double[3][3];

  private final double[][] cofactor = new double[3][3];

  /** The shift from the straight cell, and its derivative along each reference axis. */
  private final double[][] shifts = new double[4][3];

  private double determinant;

  /** Moves to a point, in reference coordinates, of a cell whose map is up to date. */
  public MapPoint moveTo(CellGeometry cell, double[] reference) {
    return moveTo(
        cell, reference, cell.isCurved() ? cell.shape().valuesAndDerivatives(reference) : NO_TABLE);
  }

  /** The same, faster, given {@link LagrangeShape#valuesAndDerivatives} at the point. */
  public MapPoint moveTo(CellGeometry cell, double[] reference, double[][] table) {
    int d = cell.dimension();
    for (int row = 0; row <= d; row += 2) {
      shift(cell, table, row, Math.min(d, row + 1));
    }
    for (int x = 0; x < 3; x++) {
      arm[x] = shifts[0][x];
      for (int y = 0; y < 3; y++) {
        derivative[y][x] = x == y ? 1 : 0;
      }
      for (int a = 0; a < d && x < d; a++) {
        arm[x] += reference[a] * cell.edge(a)[x];
        double slope = shifts[1 + a][x];
        for (int y = 0; y < d; y++) {
          derivative[y][x] += slope * cell.barycentricGradient(a + 1)[y];
        }
      }
      place[x] = cell.corner(0)[x] + arm[x];
    }
    for (int y = 0; y < 3; y++) {
      Vectors.cross(derivative[(y + 1) % 3], derivative[(y + 2) % 3], cofactor[y]);
    }
    determinant = Vectors.dot(derivative[0], cofactor[0]);
    return this;
  }

  /** All components of two rows in one pass, so that their sums do not wait for each other. */
  private void shift(CellGeometry cell, double[][] table, int row, int other) {
    double x = 0;
    double y = 0;
    double z = 0;
    double otherX = 0;
    double otherY = 0;
    double otherZ = 0;
    int d = cell.dimension();
    if (cell.isCurved()) {
      double[] weights = table[row];
      double[] others = table[other];
      double[] ofNodes = cell.shifts();
      for (int node = 0, at = 0; node < weights.length; node++, at += d) {
        x += weights[node] * ofNodes[at];
        y += weights[node] * ofNodes[at + 1];
        z += weights[node] * ofNodes[at + d - 1];
        otherX += others[node] * ofNodes[at];
        otherY += others[node] * ofNodes[at + 1];
        otherZ += others[node] * ofNodes[at + d - 1];
      }
    }
    setShift(row, x, y, d == 3 ? z : 0);
    setShift(other, otherX, otherY, d == 3 ? otherZ : 0);
  }

  private void setShift(int row, double x, double y, double z) {
    shifts[row][0] = x;
    shifts[row][1] = y;
    shifts[row][2] = z;
  }

  /** Where the point is. It lasts until the next move. */
  public double[] place() {
    return place;
  }

  /** The place less the cell's first corner, which keeps its digits far from the origin. */
  public double[] arm() {
    return arm;
  }

  /** {@code J}. */
  public double determinant() {
    return determinant;
  }

  /** Writes {@code F t}. */
  public double[] mapTangent(double[] straight, double[] result) {
    return combine(derivative, straight, result);
  }

  /** Writes {@code J F^-T n}. Over {@code J}, that is also how a gradient is mapped. */
  public double[] mapNormal(double[] straight, double[] result) {
    return combine(cofactor, straight, result);
  }

  /** Writes {@code F^-1 v}. */
  public double[] unmapTangent(double[] curved, double[] result) {
    for (int y = 0; y < 3; y++) {
      result[y] = Vectors.dot(cofactor[y], curved) / determinant;
    }
    return result;
  }

  /**
   * Writes the directions that a facet's unknowns measure, on which this point must lie: {@code J
   * F^-T n}, then {@code a_q = F t_q}. The first is as long as the facet is stretched.
   */
  public void facetAxes(FacetFrame frame, double[][] axes) {
    mapNormal(frame.normal(), axes[0]);
    mapTangent(frame.tangent(0), axes[1]);
    mapTangent(frame.tangent(1), axes[2]);
  }

  /**
   * Writes the dual basis of three axes: a vector is the sum of these times its products with
   * those.
   */
  public static void dualAxes(double[][] axes, double[][] duals) {
    for (int i = 0; i < 3; i++) {
      Vectors.cross(axes[(i + 1) % 3], axes[(i + 2) % 3], duals[i]);
    }
    double volume = Vectors.dot(axes[0], duals[0]);
    for (int k = 0; k < 9; k++) {
      duals[k / 3][k % 3] /= volume;
    }
  }

  private static double[] combine(double[][] columns, double[] weights, double[] result) {
    for (int x = 0; x < 3; x++) {
      result[x] =
          columns[0][x] * weights[0] + columns[1][x] * weights[1] + columns[2][x] * weights[2];
    }
    return result;
  }
}
