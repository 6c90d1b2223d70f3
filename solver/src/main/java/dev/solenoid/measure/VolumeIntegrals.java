package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellPoints;
import dev.solenoid.element.Quadrature;
import dev.solenoid.field.CellPoint;
import dev.solenoid.field.Fields;
import dev.solenoid.field.TrueFields;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Physics;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Integrates a flow over cells, in their true shape. An instance is a workspace for one thread. */
public final class VolumeIntegrals {
  private final Physics physics;
  private final DistributedMesh mesh;
  private final int d;
  private final Fields fields;
  private final TrueFields trueFields;
  private final Quadrature rule;
  private final List<CellPoint> points;

  public VolumeIntegrals(Discretisation discretisation, Fields fields) {
    this.fields = fields;
    physics = discretisation.physics();
    mesh = discretisation.mesh();
    d = mesh.dimension();
    trueFields = new TrueFields(discretisation, fields);
    int bend = mesh.curvature().shape().degree() - 1;
    CellPoints own = discretisation.spaces().newPoints();
    rule =
        own != null
            ? own.rule()
            : Quadrature.of(
                d, bend == 0 ? 0 : Math.max(discretisation.layout().order() + bend, d * bend));
    points = CellPoint.of(discretisation.spaces(), rule);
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

  /** If asked, the velocity is weighted by the drag's variation within the cell. */
  private double[] ofCell(int cell, boolean asDrag) {
    boolean weighted = asDrag && physics.dragVaries(cell);
    double[] sums = new double[4];
    if (!mesh.curvature().isCurved(cell) && !weighted) {
      double volume = physics.spaces().parts().cellVolume(cell);
      for (int x = 0; x < d; x++) {
        sums[x] = volume * fields.velocity().on(cell).get(x, 0);
      }
      sums[3] = volume;
      return sums;
    }
    trueFields.moveTo(cell);
    for (int q = 0; q < rule.size(); q++) {
      double volume = rule.weights()[q] * trueFields.volume(points.get(q));
      double[] velocity = trueFields.velocity(points.get(q));
      double factor = weighted ? physics.relativeDrag(cell, q) : 1;
      Arrays.setAll(sums, x -> sums[x] + volume * (x < 3 ? factor * velocity[x] : 1));
    }
    return sums;
  }
}
