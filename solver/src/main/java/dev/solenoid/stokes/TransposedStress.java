package dev.solenoid.stokes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Vectors;
import dev.solenoid.linalg.Dense;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Discretisation;
import java.util.BitSet;

/**
 * The traction {@code -mu (grad u)' n} on a boundary, which the reactions of the gradient form
 * lack. It is zero on a wall at rest, but not on one that turns.
 *
 * <p>Without divergence it has only derivatives along the boundary. So on a side {@code F} it
 * integrates by parts, to the couple {@code -mu int_F u x n} and the force per length {@code -mu u
 * x (m x n)} on the side's rim, whose outward normal within the side is {@code m}. Torques take
 * this form, with {@linkplain RidgeVelocities one velocity on each ridge}. The rims of neighbours
 * then cancel, no derivative is needed, and the torques on all boundaries still add up exactly.
 */
final class TransposedStress {
  private final Discretisation discretisation;
  private final DistributedMesh mesh;
  private final Layout layout;
  private final BoundarySides sides;
  private final Fields fields;
  private final SideGeometry geometry;
  private final Gradients gradients;
  private final BitSet atRest = new BitSet();

  /** The sides without tangential velocity, where {@code n . grad u n} is known to be zero. */
  private final BitSet unstretched = new BitSet();

  TransposedStress(Discretisation discretisation, BoundarySides sides, Fields fields) {
    this.discretisation = discretisation;
    this.sides = sides;
    this.fields = fields;
    mesh = discretisation.mesh();
    layout = discretisation.layout();
    geometry = new SideGeometry(mesh, sides);
    gradients = new Gradients(discretisation.spaces());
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
    RidgeVelocities ridges = new RidgeVelocities(discretisation, sides, fields.velocity(), atRest);
    for (int side = 0; side < sides.count(); side++) {
      if (!atRest.get(side)) {
        geometry.moveTo(side);
        double viscosity = discretisation.physics().viscosity()[sides.cell(side)];
        addTraction(side, viscosity, tractions.on(side));
        addTorque(side, viscosity, ridges, torques[side]);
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

  private void addTorque(int side, double viscosity, RidgeVelocities ridges, Torque torque) {
    double[] mean = new double[3];
    double[] product = new double[3];
    double[] unknowns = fields.state().unknowns().facets();
    geometry.frame().toVector(layout, unknowns, sides.facet(side) * layout.blockSize(), mean);
    Vectors.cross(mean, geometry.normal(), product);
    torque.addCouple(-viscosity * geometry.area(), product);
    for (int corner = 0; corner < layout.dimension(); corner++) {
      double[] along = geometry.alongRidge(corner);
      for (int q = 0; q < ridges.rule().size(); q++) {
        Vectors.cross(ridges.velocity(side, corner, q), along, product);
        torque.addForce(
            -viscosity * ridges.rule().weights()[q],
            geometry.arm(ridges.point(corner, q)),
            product);
      }
    }
  }
}
