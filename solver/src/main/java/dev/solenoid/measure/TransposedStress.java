package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.Vectors;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.field.CellField;
import dev.solenoid.field.Fields;
import dev.solenoid.field.Gradients;
import dev.solenoid.field.SideGeometry;
import dev.solenoid.field.SidePoint;
import dev.solenoid.field.TrueFields;
import dev.solenoid.linalg.Dense;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Surface;
import java.util.BitSet;
import java.util.List;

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
  private final Fields fields;
  private final SideGeometry geometry;
  private final Gradients gradients;
  private final TrueFields trueFields;
  private final Quadrature curvedRule;
  private final List<SidePoint> curvedPoints;
  private final double[][] duals = new double[3][3];
  private final BitSet atRest = new BitSet();

  /**
   * The sides without tangential velocity. If they are flat, {@code n . grad u n} is known to be
   * zero.
   */
  private final BitSet unstretched = new BitSet();

  TransposedStress(Discretisation discretisation, BoundarySides sides, Fields fields) {
    this.discretisation = discretisation;
    this.sides = sides;
    this.fields = fields;
    mesh = discretisation.mesh();
    layout = discretisation.layout();
    geometry = new SideGeometry(mesh, sides);
    gradients = new Gradients(discretisation.spaces());
    trueFields = new TrueFields(discretisation, fields);
    curvedRule = Tractions.curvedRule(discretisation);
    curvedPoints = SidePoint.of(discretisation.spaces(), curvedRule.points());
    for (Boundary boundary : discretisation.problem().boundaries()) {
      BoundaryCondition condition = boundary.condition();
      boolean givesZero =
          condition.type() == BoundaryCondition.Type.VELOCITY
              && condition.value().stream()
                  .allMatch(field -> field.isConstant() && field.at(0, 0, 0) == 0);
      for (int side : sides.of(boundary.facets())) {
        atRest.set(side, givesZero && condition.flowRate() == 0);
        unstretched.set(side, givesZero || condition.type() == BoundaryCondition.Type.PRESSURE);
      }
    }
  }

  /** Adds to each side's traction, by axis and facet mode, and to its torque. Collective. */
  void addTo(CellField tractions, Torque[] torques) {
    RidgeVelocities ridges = new RidgeVelocities(discretisation, sides, trueFields, atRest);
    for (int side = 0; side < sides.count(); side++) {
      if (!atRest.get(side)) {
        geometry.moveTo(side);
        double viscosity = discretisation.physics().viscosity()[sides.cell(side)];
        if (geometry.isCurved()) {
          addCurvedTraction(side, viscosity, tractions.on(side));
          addCurvedCouple(side, viscosity, torques[side]);
        } else {
          addTraction(side, viscosity, tractions.on(side));
          addCouple(side, viscosity, torques[side]);
        }
        addRim(side, viscosity, ridges, torques[side]);
      }
    }
  }

  /** The shear is a derivative of the normal velocity, which cell and facet share exactly. */
  private void addTraction(int side, double viscosity, Dense traction) {
    int d = layout.dimension();
    Dense gradient = gradients.of(fields.velocity(), sides.cell(side));
    Dense trace = discretisation.reference().trace(geometry.numberInCell());
    for (int axis = unstretched.get(side) ? 1 : 0; axis < d; axis++) {
      for (int i = 0; i < layout.pressureModes(); i++) {
        double slope = 0;
        for (int entry = 0; entry < d * d; entry++) {
          slope +=
              geometry.normal()[entry / d]
                  * gradient.get(entry, i)
                  * geometry.axis(axis)[entry % d];
        }
        for (int r = 0; r < layout.tangentModes(); r++) {
          traction.add(axis, r, -viscosity * slope * trace.get(r, i));
        }
      }
    }
  }

  /** Projects the force per straight area, split along the axes at each point. */
  private void addCurvedTraction(int side, double viscosity, Dense traction) {
    int d = layout.dimension();
    int firstAxis = unstretched.get(side) && !Surface.isBent(mesh, sides.facet(side)) ? 1 : 0;
    trueFields.moveTo(sides.cell(side));
    for (int q = 0; q < curvedRule.size(); q++) {
      SidePoint point = curvedPoints.get(q);
      geometry.moveTo(point);
      geometry.dualAxes(duals);
      double[] gradient = trueFields.gradient(point.inCell(geometry.numberInCell()));
      double weight = -viscosity * curvedRule.weights()[q] * geometry.stretch();
      for (int axis = firstAxis; axis < d; axis++) {
        double slope = 0;
        for (int entry = 0; entry < d * d; entry++) {
          slope += geometry.normal()[entry / d] * gradient[entry] * duals[axis][entry % d];
        }
        for (int r = 0; r < layout.tangentModes(); r++) {
          traction.add(axis, r, weight * slope * point.psi()[r]);
        }
      }
    }
  }

  /** Only the tangential velocity counts, which the facet's own unknowns give. */
  private void addCurvedCouple(int side, double viscosity, Torque torque) {
    double[] unknowns = fields.state().unknowns().facets();
    int block = mesh.facetOf(sides.facet(side)) * layout.blockSize();
    double[] product = new double[3];
    for (int q = 0; q < curvedRule.size(); q++) {
      SidePoint point = curvedPoints.get(q);
      geometry.moveTo(point);
      geometry.dualAxes(duals);
      double area = curvedRule.weights()[q] * geometry.area() * geometry.stretch();
      for (int t = 0; t < layout.tangents(); t++) {
        double along = 0;
        for (int r = 0; r < layout.tangentModes(); r++) {
          along += unknowns[block + layout.tangential(t, r)] * point.psi()[r];
        }
        Vectors.cross(duals[1 + t], geometry.normal(), product);
        torque.addCouple(-viscosity * area * along, product);
      }
    }
  }

  private void addCouple(int side, double viscosity, Torque torque) {
    double[] mean = new double[3];
    double[] product = new double[3];
    double[] unknowns = fields.state().unknowns().facets();
    geometry
        .frame()
        .toVector(layout, unknowns, mesh.facetOf(sides.facet(side)) * layout.blockSize(), mean);
    Vectors.cross(mean, geometry.normal(), product);
    torque.addCouple(-viscosity * geometry.area(), product);
  }

  private void addRim(int side, double viscosity, RidgeVelocities ridges, Torque torque) {
    double[] product = new double[3];
    for (int corner = 0; corner < layout.dimension(); corner++) {
      for (int q = 0; q < ridges.rule().size(); q++) {
        double[] along = geometry.alongRidge(corner, ridges.point(corner, q));
        Vectors.cross(ridges.velocity(side, corner, q), along, product);
        torque.addForce(
            -viscosity * ridges.rule().weights()[q],
            geometry.arm(ridges.point(corner, q)),
            product);
      }
    }
  }
}
