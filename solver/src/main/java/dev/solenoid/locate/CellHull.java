package dev.solenoid.locate;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Bernstein;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.Vectors;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.problem.MeshGeometry;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on one cell at a time. A curved cell lies within the convex hull of its control points,
 * which are the coefficients of its map in Bernstein's polynomials; those of a straight one are its
 * corners. An instance is a workspace for one thread; not collective.
 */
public final class CellHull {
  private final DistributedMesh mesh;
  private final int d;
  private final LagrangeShape shape;
  private final CellGeometry geometry;

  /** Takes a polynomial's values at the shape's nodes to its coefficients, in the same order. */
  private final DMatrixRMaj toControl;

  private final double[] low = new double[3];
  private final double[] high = new double[3];
  private final double[] overhangs = new double[4];

  public CellHull(DistributedMesh mesh) {
    this.mesh = mesh;
    d = mesh.dimension();
    shape = mesh.curvature().shape();
    geometry = new CellGeometry(d);
    toControl = new DMatrixRMaj(shape.size(), shape.size());
    for (int control = 0; control < shape.size(); control++) {
      int[] powers = new int[d + 1];
      for (int corner = 0; corner <= d; corner++) {
        powers[corner] = shape.steps(control, corner);
      }
      Bernstein polynomial = new Bernstein(powers, 0, 0);
      for (int node = 0; node < shape.size(); node++) {
        toControl.set(
            node, control, polynomial.value(ReferenceElement.barycentric(shape.point(node))));
      }
    }
    CommonOps_DDRM.invert(toControl);
  }

  public CellHull moveTo(int cell) {
    MeshGeometry.place(mesh, cell, geometry);
    return enclose(mesh.curvature().shifts(cell));
  }

  /**
   * Bounds only a part of a cell, which has a tighter hull.
   *
   * @param part the reference coordinates of its corners
   */
  public CellHull moveTo(int cell, double[][] part) {
    MeshGeometry.place(mesh, cell, geometry);
    double[][] places = new double[d + 1][3];
    double[][] ofCorners = new double[d + 1][];
    for (int corner = 0; corner <= d; corner++) {
      geometry.toPhysical(part[corner], places[corner]);
      ofCorners[corner] = shiftAt(cell, part[corner]);
    }
    for (int k = 0; k < (d + 1) * d; k++) {
      geometry.corner(k / d)[k % d] = places[k / d][k % d] + ofCorners[k / d][k % d];
    }
    double[] shifts = new double[shape.size() * d];
    for (int node = 0; node < shape.size(); node++) {
      double[] weights = shape.weights(node);
      double[] shift = shiftAt(cell, mix(part, weights));
      double[] linear = mix(ofCorners, weights);
      for (int x = 0; x < d; x++) {
        shifts[node * d + x] = shift[x] - linear[x];
      }
    }
    return enclose(shifts);
  }

  private double[] shiftAt(int cell, double[] reference) {
    return mesh.curvature().shiftAt(cell, ReferenceElement.barycentric(reference));
  }

  /** The point with some barycentric coordinates among the corners of a part. */
  public static double[] mix(double[][] corners, double[] weights) {
    double[] point = new double[corners[0].length];
    for (int corner = 0; corner < corners.length; corner++) {
      for (int x = 0; x < point.length; x++) {
        point[x] += weights[corner] * corners[corner][x];
      }
    }
    return point;
  }

  private CellHull enclose(double @Nullable [] shifts) {
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
    Arrays.fill(overhangs, 0);
    for (int corner = 0; corner <= d; corner++) {
      include(geometry.corner(corner));
    }
    if (shifts != null) {
      geometry.updateMap();
      for (int control = 0; control < shape.size(); control++) {
        includeControlPoint(control, shifts);
      }
    }
    return this;
  }

  /** The straight simplex on the corners of the cell or the part, which the overhangs refer to. */
  public CellGeometry straight() {
    geometry.updateMap();
    return geometry;
  }

  private void includeControlPoint(int control, double[] shifts) {
    double[] shift = new double[3];
    for (int node = 0; node < shape.size(); node++) {
      double weight = toControl.unsafe_get(control, node);
      for (int x = 0; x < d; x++) {
        shift[x] += weight * shifts[node * d + x];
      }
    }
    double[] point = new double[3];
    geometry.toPhysical(shape.point(control), point);
    Arrays.setAll(point, x -> point[x] + shift[x]);
    include(point);
    for (int corner = 0; corner <= d; corner++) {
      double weight =
          (double) shape.steps(control, corner) / shape.degree()
              + Vectors.dot(geometry.barycentricGradient(corner), shift);
      overhangs[corner] = Math.max(overhangs[corner], -weight);
    }
  }

  private void include(double[] point) {
    for (int x = 0; x < 3; x++) {
      low[x] = Math.min(low[x], point[x]);
      high[x] = Math.max(high[x], point[x]);
    }
  }

  /** No point of the cell has a smaller coordinate. */
  public double low(int axis) {
    return low[axis];
  }

  /** No point of the cell has a greater coordinate. */
  public double high(int axis) {
    return high[axis];
  }

  /** How far below zero a barycentric coordinate of the straight cell may be, in the true one. */
  public double overhang(int corner) {
    return overhangs[corner];
  }
}
