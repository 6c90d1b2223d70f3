package dev.solenoid.field;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.Vectors;
import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;
import java.util.Objects;

/**
 * The gradient of the velocity {@code u = F u~ / J} in a curved cell. Along reference axis {@code
 * b}, {@code d_b u = (d_b F u~ + F d_b u~) / J - u tr(F^-1 d_b F)}, and {@code grad u} is the sum
 * of these times the true gradients of the reference coordinates. An instance is a workspace for
 * one thread; not collective.
 */
final class CurvedGradient {
  private final Curvature curvature;
  private final CellField velocity;
  private final int d;

  /** The derivatives of the shape's polynomials at each of its nodes. */
  private final double[][][] atNodes;

  /**
   * The cell's shift, differentiated: by reference axis, component and node. The shape interpolates
   * that exactly, and so gives the second derivatives.
   */
  private final double[][][] slopes;

  private final double[][] coordinateGradients = new double[3][3];
  private final double[] straight = new double[3];
  private final double[] mapped = new double[3];
  private final double[] straightChange = new double[3];
  private final double[] change = new double[3];
  private final double[] gradient;
  private int slopesCell = -1;

  /** Takes the straight cells' velocity. */
  CurvedGradient(DistributedMesh mesh, CellField velocity) {
    this.velocity = velocity;
    curvature = mesh.curvature();
    d = mesh.dimension();
    LagrangeShape shape = curvature.shape();
    atNodes = new double[shape.size()][][];
    Arrays.setAll(atNodes, node -> shape.valuesAndDerivatives(shape.point(node)));
    slopes = new double[d][d][shape.size()];
    gradient = new double[d * d];
  }

  /** The entries row by row, at the point that a map is on. They last until the next call. */
  double[] at(int cell, CellGeometry geometry, MapPoint map, CellPoint point) {
    if (cell != slopesCell) {
      differentiateShift(cell);
    }
    double reciprocal = 1 / map.determinant();
    for (int a = 0; a < d; a++) {
      straight[a] = velocity.value(cell, a, point.phi());
      map.mapNormal(geometry.barycentricGradient(a + 1), coordinateGradients[a]);
      for (int y = 0; y < d; y++) {
        coordinateGradients[a][y] *= reciprocal;
      }
    }
    map.mapTangent(straight, mapped);
    Arrays.fill(gradient, 0);
    for (int b = 0; b < d; b++) {
      for (int x = 0; x < d; x++) {
        straightChange[x] = velocity.value(cell, x, point.basis()[1 + b]);
      }
      map.mapTangent(straightChange, change);
      double swelling = 0;
      for (int a = 0; a < d; a++) {
        double along = Vectors.dot(geometry.barycentricGradient(a + 1), straight);
        for (int x = 0; x < d; x++) {
          double bend = dot(slopes[a][x], point.shape()[1 + b]);
          change[x] += bend * along;
          swelling += bend * coordinateGradients[a][x];
        }
      }
      for (int x = 0; x < d; x++) {
        double slope = (change[x] - swelling * mapped[x]) * reciprocal;
        for (int y = 0; y < d; y++) {
          gradient[x * d + y] += slope * coordinateGradients[b][y];
        }
      }
    }
    return gradient;
  }

  private void differentiateShift(int cell) {
    double[] shifts = Objects.requireNonNull(curvature.shifts(cell), "the cell is straight");
    for (int node = 0; node < atNodes.length; node++) {
      for (int a = 0; a < d; a++) {
        double[] weights = atNodes[node][1 + a];
        for (int x = 0; x < d; x++) {
          double sum = 0;
          for (int other = 0; other < weights.length; other++) {
            sum += weights[other] * shifts[other * d + x];
          }
          slopes[a][x][node] = sum;
        }
      }
    }
    slopesCell = cell;
  }

  private static double dot(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < first.length; i++) {
      sum += first[i] * second[i];
    }
    return sum;
  }
}
