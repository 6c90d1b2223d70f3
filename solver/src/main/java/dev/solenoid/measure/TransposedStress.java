package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Vectors;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.field.PointSet;
import dev.solenoid.field.SidePoint;
import dev.solenoid.field.SideValues;
import dev.solenoid.linalg.Dense;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.FacetPoint;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.Surface;
import java.util.BitSet;

/**
 * The traction {@code -mu (grad u)' n} on a boundary, which the reactions of the gradient form
 * lack. It is zero on a wall at rest, but not on one that turns.
 *
 * <p>Without divergence it has only derivatives along the boundary. So on a side {@code F} it
 * integrates by parts, to the couple {@code -mu int_F u x n} and the force per length {@code -mu u
 * x (m x n)} on the side's rim, whose outward normal within the side is {@code m}. Torques take
 * this form, with {@linkplain RidgeVelocities one velocity on each ridge}. The rims of neighbours
 * then cancel, no derivative is needed, and the torques on all boundaries still add up exactly. The
 * same form holds on a curved side, with its true normal and rim.
 */
final class TransposedStress {
  private final Discretisation discretisation;
  private final DistributedMesh mesh;
  private final Layout layout;
  private final BoundarySides sides;
  private final SideValues values;
  private final PointSet<SidePoint> rule;
  private final BitSet atRest = new BitSet();

  /**
   * The sides without tangential velocity. If they are flat, {@code n . grad u n} is known to be
   * zero.
   */
  private final BitSet unstretched = new BitSet();

  TransposedStress(Discretisation discretisation, BoundarySides sides, SideValues values) {
    this.discretisation = discretisation;
    this.sides = sides;
    this.values = values;
    mesh = discretisation.mesh();
    layout = discretisation.layout();
    rule =
        SidePoint.rule(
            discretisation.spaces(),
            shape -> shape == 1 ? 2 * layout.order() - 1 : Tractions.exactDegree(layout, shape));
    for (Boundary boundary : discretisation.problem().boundaries()) {
      BoundaryCondition condition = boundary.condition();
      boolean givesZero =
          condition.type() == BoundaryCondition.Type.VELOCITY
              && condition.value().stream().allMatch(ScalarField::isZero);
      for (int side : sides.of(boundary.facets())) {
        atRest.set(side, givesZero && !condition.isInflow());
        unstretched.set(side, givesZero || condition.type() == BoundaryCondition.Type.PRESSURE);
      }
    }
  }

  /** Adds to each side's traction, by axis and facet mode, and to its torque. Collective. */
  void addTo(CellField tractions, Torque[] torques) {
    RidgeVelocities ridges = new RidgeVelocities(discretisation, sides, values, atRest);
    for (int side = 0; side < sides.count(); side++) {
      if (!atRest.get(side)) {
        values.moveTo(side);
        double viscosity = discretisation.physics().viscosity()[sides.cell(side)];
        addTraction(side, viscosity, tractions.on(side));
        addCouple(viscosity, torques[side]);
        addRim(side, viscosity, ridges, torques[side]);
      }
    }
  }

  /** Projects the force per straight area, split along the axes at each point. */
  private void addTraction(int side, double viscosity, Dense traction) {
    int d = layout.dimension();
    int firstAxis = unstretched.get(side) && !Surface.isBent(mesh, sides.facet(side)) ? 1 : 0;
    for (SidePoint point : values.points(rule)) {
      FacetPoint at = values.at(point);
      double[] gradient = values.gradient(point);
      double weight = -viscosity * (values.weight(point) / values.frame().measure());
      for (int axis = firstAxis; axis < d; axis++) {
        double slope = 0;
        for (int entry = 0; entry < d * d; entry++) {
          slope += at.normal()[entry / d] * gradient[entry] * at.dual(axis)[entry % d];
        }
        for (int r = 0; r < layout.tangentModes(); r++) {
          traction.add(axis, r, weight * slope * point.psi()[r]);
        }
      }
    }
  }

  private void addCouple(double viscosity, Torque torque) {
    double[] product = new double[3];
    for (SidePoint point : values.points(rule)) {
      Vectors.cross(values.tangentialVelocity(point), values.at(point).normal(), product);
      torque.addCouple(-viscosity * values.weight(point), product);
    }
  }

  private void addRim(int side, double viscosity, RidgeVelocities ridges, Torque torque) {
    double[] product = new double[3];
    for (int corner = 0; corner < layout.dimension(); corner++) {
      for (int q = 0; q < ridges.rule().size(); q++) {
        double[] along = values.alongRidge(corner, ridges.point(corner, q));
        Vectors.cross(ridges.velocity(side, corner, q), along, product);
        torque.addForce(
            -viscosity * ridges.rule().weights()[q],
            values.at(ridges.point(corner, q)).arm(),
            product);
      }
    }
  }
}
