package dev.solenoid.model;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CellQuadrature;
import dev.solenoid.element.CellSamples;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Method;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.problem.MeshGeometry;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Takes a coefficient at the quadrature points of a rank's cells. A workspace for one thread. */
final class CoefficientPoints {
  private final DistributedMesh mesh;
  private final CellGeometry geometry;
  private final CellQuadrature points;
  private final double[] values;

  // The scalars at the points of one cell, and the point that was last asked for.
  private @Nullable CellField carried;
  private int carriedCell;
  private double[][] scalars = {};
  private double[] atPoint = {};
  private int last;

  private CoefficientPoints(DistributedMesh mesh, Method method) {
    this.mesh = mesh;
    geometry = new CellGeometry(mesh.dimension());
    points =
        CellQuadrature.ofCoefficients(
            ReferenceElement.of(Layout.of(mesh.dimension(), method)), mesh.curvature().shape());
    values = new double[points.size()];
  }

  /** Null for a method that takes one value for each cell. */
  static @Nullable CoefficientPoints of(DistributedMesh mesh, Method method) {
    return method.pointwise() ? new CoefficientPoints(mesh, method) : null;
  }

  /** Whether two methods take their coefficients at the same places. */
  static boolean areAlike(Method one, Method other) {
    return one.pointwise() == other.pointwise()
        && (!one.pointwise() || one.order() == other.order());
  }

  void sample(int cell, ToDoubleFunction<double[]> function, CellSamples samples) {
    evaluate(cell, function);
    samples.set(cell, points, values);
  }

  double mean(int cell, ToDoubleFunction<double[]> function) {
    evaluate(cell, function);
    return points.mean(values);
  }

  private void moveTo(int cell) {
    MeshGeometry.place(mesh, cell, geometry).updateMap();
    points.moveTo(geometry);
    carried = null;
  }

  /**
   * The scalars at that of a cell's points which is nearest to a place. They last until the next
   * call. Asking for the points in turn costs no search.
   */
  @SuppressWarnings("ReferenceEquality") // Scalars do not change while a viscosity has them.
  double[] scalarsNear(int cell, double[] place, CellField field) {
    if (field != carried || cell != carriedCell) {
      take(cell, field);
    }
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0, first = last; k < values.length && least > 0; k++) {
      double[] point = points.place((first + k) % values.length);
      double distance =
          Math.abs(point[0] - place[0])
              + Math.abs(point[1] - place[1])
              + Math.abs(point[2] - place[2]);
      last = distance < least ? (first + k) % values.length : last;
      least = Math.min(least, distance);
    }
    for (int s = 0; s < atPoint.length; s++) {
      atPoint[s] = scalars[s][last];
    }
    return atPoint;
  }

  private void take(int cell, CellField field) {
    moveTo(cell);
    carried = field;
    carriedCell = cell;
    if (atPoint.length != field.components()) {
      atPoint = new double[field.components()];
      scalars = new double[atPoint.length][values.length];
    }
    for (int s = 0; s < scalars.length; s++) {
      points.evaluate(field.coefficients(), field.start(cell, s), scalars[s]);
    }
  }

  private void evaluate(int cell, ToDoubleFunction<double[]> function) {
    moveTo(cell);
    for (int q = 0; q < values.length; q++) {
      values[q] = function.applyAsDouble(points.place(q));
    }
  }
}
