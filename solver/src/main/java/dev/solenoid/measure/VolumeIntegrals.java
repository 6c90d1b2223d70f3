package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.Vectors;
import dev.solenoid.field.CellPoint;
import dev.solenoid.field.CellValues;
import dev.solenoid.field.Fields;
import dev.solenoid.field.PointSet;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Integrates a flow over cells, in their true shape. An instance is a workspace for one thread. */
public final class VolumeIntegrals {
  private final Physics physics;
  private final DistributedMesh mesh;
  private final int d;
  private final CellValues values;
  private final CellField velocity;
  private final PointSet<CellPoint> rule;

  public VolumeIntegrals(Discretisation discretisation, Fields fields) {
    physics = discretisation.physics();
    velocity = fields.straightVelocity();
    mesh = discretisation.mesh();
    d = mesh.dimension();
    values = new CellValues(discretisation, fields);
    int order = discretisation.layout().order();
    rule =
        CellPoint.ruleWithCoefficients(
            physics.spaces(), shape -> Math.max(order + shape - 1, d * (shape - 1)));
  }

  /**
   * The integral of the velocity over the mesh, in three entries, and then its volume. Collective.
   */
  public double[] ofMesh() {
    double[] sums = new double[4];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double[] own = ofCell(cell, false);
      Arrays.setAll(sums, x -> sums[x] + own[x]);
    }
    return physics.spaces().parts().sum(sums);
  }

  /** The force of the fluid on the solid in some porous cells. Collective. */
  double[] drag(int[] cells) {
    double[] force = new double[d];
    for (int cell : cells) {
      double[] resistivity = Objects.requireNonNull(physics.porous().of(cell)).entries();
      double[] flow = ofCell(cell, true);
      for (int k = 0; k < 3 * d; k++) {
        force[k / 3] += physics.viscosity()[cell] * resistivity[k] * flow[k % 3];
      }
    }
    return physics.spaces().parts().sum(force);
  }

  /** The L2 norm of the velocity's divergence over that of its gradient. Collective. */
  double relativeDivergence() {
    int order = physics.spaces().layout().order();
    PointSet<CellPoint> squaresRule =
        CellPoint.rule(physics.spaces(), shape -> 2 * (shape == 1 ? order - 1 : order));
    double[] squares = new double[2];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      values.moveTo(cell);
      for (CellPoint point : values.points(squaresRule)) {
        double weight = values.weight(point);
        double[] gradient = values.gradient(point);
        double divergence = 0;
        for (int x = 0; x < d; x++) {
          divergence += gradient[x * d + x];
        }
        squares[0] += weight * divergence * divergence;
        for (double entry : gradient) {
          squares[1] += weight * entry * entry;
        }
      }
    }
    mesh.communicator().allReduce(squares, squares.length, Reduction.SUM);
    return squares[1] == 0 ? 0 : Math.sqrt(squares[0] / squares[1]);
  }

  /** If asked, the velocity is weighted by the drag's variation within the cell. */
  private double[] ofCell(int cell, boolean asDrag) {
    boolean weighted = asDrag && physics.dragVaries(cell);
    double[] sums = new double[4];
    values.moveTo(cell);
    List<CellPoint> points = values.points(rule);
    for (int q = 0; q < points.size(); q++) {
      CellPoint point = points.get(q);
      double factor = weighted ? physics.relativeDrag(cell, q) : 1;
      double weight = values.weight(point);
      double[] velocity = values.velocity(point);
      for (int x = 0; x < d; x++) {
        sums[x] += weight * factor * velocity[x];
      }
      sums[3] += weight;
    }
    return sums;
  }

  /** The root mean square of the speed. Collective. */
  double rmsSpeed() {
    Spaces spaces = physics.spaces();
    PointSet<CellPoint> squares =
        CellPoint.rule(spaces, shape -> 2 * (spaces.layout().order() + shape - 1));
    double[] sums = new double[2];
    for (int cell = 0; cell < spaces.mesh().cellCount(); cell++) {
      if (spaces.mesh().curvature().isCurved(cell)) {
        values.moveTo(cell);
        for (CellPoint point : values.points(squares)) {
          double[] speed = values.velocity(point);
          sums[0] += values.weight(point);
          sums[1] += values.weight(point) * Vectors.dot(speed, speed);
        }
      } else {
        int at = velocity.start(cell, 0);
        sums[0] += spaces.parts().cellVolume(cell);
        sums[1] +=
            spaces.parts().cellVolume(cell)
                * Kernels.get()
                    .dot(
                        velocity.coefficients(),
                        at,
                        velocity.coefficients(),
                        at,
                        velocity.components() * velocity.modes());
      }
    }
    spaces.parts().sum(sums);
    return Math.sqrt(sums[1] / sums[0]);
  }
}
