package dev.solenoid.measure;

import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.element.Vectors;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.field.CellField;
import dev.solenoid.field.Fields;
import dev.solenoid.field.SideGeometry;
import dev.solenoid.field.SidePoint;
import dev.solenoid.flow.Reactions;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Hydrostatics;
import java.util.Arrays;
import java.util.List;

/**
 * The force per area that the fluid exerts on each of this rank's boundary sides.
 *
 * <p>It is the polynomial whose moments are the side's {@link Reactions} {@code r}, with the
 * hydrostatic pressure {@code phi} put back: {@code t = sum r[a, i] psi_i e_a / |F| + phi n}, for
 * the facet's polynomials {@code psi} and axes {@code e}. Its force and torque are thus the
 * residual of the momentum equation, tested with rigid motions. That is far more accurate than
 * integrating the stress, and both add up to those of the body force. The components along the axes
 * are kept apart, so no pressure leaks into the shear.
 *
 * <p>Where fluid with inertia leaves, the tangential reactions also hold the upwind term, which
 * brings the fluid that arrives to the given tangential velocity. That belongs to the balance of
 * force and torque, but is no stress, so {@code t} is without it.
 *
 * <p>On a curved side that sum is the force per straight area, along the axes at each point, and
 * {@code phi} is no polynomial of the facet's degree. So it is added point by point, and the rule
 * for force and torque is exact on the true surface: a level of pressure cancels on a closed body.
 *
 * <p>Only {@link #of} is collective.
 */
public final class Tractions {
  private final Discretisation discretisation;
  private final Layout layout;
  private final BoundarySides sides;

  /** By side and axis, in the facet's basis. */
  private final CellField modes;

  /** By side, with the scheme's own stress. */
  private final double[][] forces;

  private final Torque[] torques;

  private final double[] shifts;

  private Tractions(Discretisation discretisation, BoundarySides sides, double[] shifts) {
    this.shifts = shifts;
    this.discretisation = discretisation;
    this.sides = sides;
    layout = discretisation.layout();
    modes = CellField.zeros(sides.count(), layout.dimension(), layout.normalModes());
    forces = new double[sides.count()][];
    torques = new Torque[sides.count()];
  }

  /**
   * Collective.
   *
   * @param shifts what was added to the pressure on each connected part, beside the hydrostatics
   */
  static Tractions of(
      Discretisation discretisation, Reactions reactions, double[] shifts, Fields fields) {
    Tractions tractions = new Tractions(discretisation, reactions.sides(), shifts);
    tractions.fill(reactions);
    if (!discretisation.method().scheme().isSymmetric()) {
      new TransposedStress(discretisation, tractions.sides, fields)
          .addTo(tractions.modes, tractions.torques);
    }
    return tractions;
  }

  private void fill(Reactions reactions) {
    SideGeometry geometry = new SideGeometry(discretisation.mesh(), sides);
    // Only the linear part of a traction has a force or a torque, and phi has no other.
    Quadrature rule = Quadrature.of(layout.tangents(), 2);
    SimplexBasis linear = new SimplexBasis(layout.tangents(), 1);
    double[][] psi = new double[rule.size()][];
    Arrays.setAll(psi, q -> Arrays.copyOf(linear.values(rule.points()[q]), layout.normalModes()));
    List<SidePoint> points = SidePoint.of(discretisation.spaces(), rule.points());
    Quadrature curvedRule = curvedRule(discretisation);
    List<SidePoint> curvedPoints = SidePoint.of(discretisation.spaces(), curvedRule.points());
    for (int side = 0; side < sides.count(); side++) {
      geometry.moveTo(side);
      takeReactions(side, geometry, reactions);
      Torque torque = Torque.zero(geometry.anchor());
      if (geometry.isCurved()) {
        for (int q = 0; q < curvedRule.size(); q++) {
          double[] traction = traction(side, geometry, curvedPoints.get(q));
          torque.addForce(
              curvedRule.weights()[q] * geometry.area() * geometry.stretch(),
              geometry.arm(curvedPoints.get(q)),
              traction);
        }
      } else {
        addHydrostatics(side, geometry, rule, psi);
        for (int q = 0; q < rule.size(); q++) {
          torque.addForce(
              rule.weights()[q] * geometry.area(),
              geometry.arm(points.get(q)),
              combine(side, geometry, psi[q], 0));
        }
      }
      if (layout.hasVorticity()) {
        // A constant tangential traction cannot twist the facet. A unit rotation has vorticity 2.
        torque.addCouple(2 * reactions.get(side, layout.vorticity()), geometry.axis(0));
      }
      torques[side] = torque;
      forces[side] = torque.force().clone();
      dropConvection(side, geometry, reactions);
    }
  }

  /** Exact for a traction's modes or the hydrostatic pressure, times an axis and an arm. */
  static Quadrature curvedRule(Discretisation discretisation) {
    Layout layout = discretisation.layout();
    int degree = discretisation.mesh().curvature().shape().degree();
    return Quadrature.of(
        layout.tangents(),
        Math.max(layout.order(), degree) + layout.tangents() * (degree - 1) + degree);
  }

  private void takeReactions(int side, SideGeometry geometry, Reactions reactions) {
    for (int axis = 0; axis < layout.dimension(); axis++) {
      int first = axis == 0 ? 0 : layout.tangential(axis - 1, 0);
      for (int i = 0; i < (axis == 0 ? layout.normalModes() : layout.tangentModes()); i++) {
        modes.on(side).set(axis, i, reactions.get(side, first + i) / geometry.area());
      }
    }
  }

  /** Where the tangential velocity is free, the reaction is the given traction, and stays. */
  private void dropConvection(int side, SideGeometry geometry, Reactions reactions) {
    int facet = discretisation.mesh().facetOf(sides.facet(side));
    if (discretisation.mesh().isExterior(facet)
        && !discretisation.spaces().isFixed(facet, layout.tangential(0, 0))) {
      return;
    }
    for (int t = 0; t < layout.tangents(); t++) {
      for (int i = 0; i < layout.tangentModes(); i++) {
        double convected = reactions.convected(side, layout.tangential(t, i));
        modes.on(side).add(1 + t, i, -convected / geometry.area());
      }
    }
  }

  private void addHydrostatics(int side, SideGeometry geometry, Quadrature rule, double[][] psi) {
    Hydrostatics hydrostatics = discretisation.load().hydrostatics();
    int part = discretisation.mesh().component(sides.cell(side));
    double first = hydrostatics.at(part, geometry.anchor());
    for (int a = 0; a < layout.tangents(); a++) {
      double rise = hydrostatics.at(part, geometry.frame().corner(a + 1)) - first;
      for (int q = 0; q < rule.size(); q++) {
        double share = geometry.outward() * rule.weights()[q] * rule.points()[q][a] * rise;
        for (int i = 0; i < layout.dimension(); i++) {
          modes.on(side).add(0, i, share * psi[q][i]);
        }
      }
    }
    modes.on(side).add(0, 0, geometry.outward() * (first + shifts[part]));
  }

  public BoundarySides sides() {
    return sides;
  }

  /** The traction on the side that a geometry is on. Moves the geometry to the point. */
  public double[] traction(int side, SideGeometry geometry, SidePoint point) {
    geometry.moveTo(point);
    double[] traction = combine(side, geometry, point.psi(), 0);
    if (geometry.isCurved()) {
      int part = discretisation.mesh().component(sides.cell(side));
      double pressure =
          discretisation.load().hydrostatics().at(part, geometry.place(point)) + shifts[part];
      for (int x = 0; x < 3; x++) {
        traction[x] += pressure * geometry.normal()[x];
      }
    }
    return traction;
  }

  /** The tangential part of {@link #traction}. Moves the geometry to the point. */
  public double[] shear(int side, SideGeometry geometry, SidePoint point) {
    geometry.moveTo(point);
    return combine(side, geometry, point.psi(), 1);
  }

  /** The length of {@link #shear}. Moves the geometry to the point. */
  double shearStress(int side, SideGeometry geometry, SidePoint point) {
    if (geometry.isCurved()) {
      double[] shear = shear(side, geometry, point);
      return Math.sqrt(Vectors.dot(shear, shear));
    }
    double sum = 0;
    for (int axis = 1; axis < layout.dimension(); axis++) {
      double component = modes.value(side, axis, point.psi());
      sum += component * component;
    }
    return Math.sqrt(sum);
  }

  private double[] combine(int side, SideGeometry geometry, double[] psi, int firstAxis) {
    double[] vector = new double[3];
    for (int axis = firstAxis; axis < layout.dimension(); axis++) {
      double component = modes.value(side, axis, psi) / geometry.stretch();
      for (int x = 0; x < 3; x++) {
        vector[x] += component * geometry.axis(axis)[x];
      }
    }
    return vector;
  }

  double[] force(int side) {
    return forces[side];
  }

  Torque torque(int side) {
    return torques[side];
  }
}
