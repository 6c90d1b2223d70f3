package dev.solenoid.model;

import dev.solenoid.distributed.DistributedMesh;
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

  private void evaluate(int cell, ToDoubleFunction<double[]> function) {
    MeshGeometry.place(mesh, cell, geometry).updateMap();
    points.moveTo(geometry);
    for (int q = 0; q < values.length; q++) {
      values[q] = function.applyAsDouble(points.place(q));
    }
  }
}
