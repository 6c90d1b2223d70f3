package dev.solenoid.stokes;

import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Hydrostatics;
import java.util.Arrays;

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

  private Tractions(Discretisation discretisation, BoundarySides sides) {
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
    Tractions tractions = new Tractions(discretisation, reactions.sides());
    tractions.fill(reactions, shifts);
    if (!discretisation.method().scheme().isSymmetric()) {
      new TransposedStress(discretisation, tractions.sides, fields)
          .addTo(tractions.modes, tractions.torques);
    }
    return tractions;
  }

  private void fill(Reactions reactions, double[] shifts) {
    SideGeometry geometry = new SideGeometry(discretisation.mesh(), sides);
    // Only the linear part of a traction has a force or a torque, and phi has no other.
    Quadrature rule = Quadrature.of(layout.tangents(), 2);
    SimplexBasis linear = new SimplexBasis(layout.tangents(), 1);
    double[][] psi = new double[rule.size()][];
    Arrays.setAll(psi, q -> Arrays.copyOf(linear.values(rule.points()[q]), layout.normalModes()));
    for (int side = 0; side < sides.count(); side++) {
      geometry.moveTo(side);
      takeReactions(side, geometry, reactions);
      addHydrostatics(side, geometry, shifts, rule, psi);
      Torque torque = Torque.zero(geometry.anchor());
      for (int q = 0; q < rule.size(); q++) {
        torque.addForce(
            rule.weights()[q] * geometry.area(),
            geometry.arm(rule.points()[q]),
            traction(side, geometry, psi[q]));
      }
      if (layout.hasVorticity()) {
        // A constant tangential traction cannot twist the facet. A unit rotation has vorticity 2.
        torque.addCouple(2 * reactions.get(side, layout.vorticity()), geometry.axis(0));
      }
      torques[side] = torque;
      forces[side] = torque.force().clone();
    }
  }

  private void takeReactions(int side, SideGeometry geometry, Reactions reactions) {
    for (int axis = 0; axis < layout.dimension(); axis++) {
      int first = axis == 0 ? 0 : layout.tangential(axis - 1, 0);
      for (int i = 0; i < (axis == 0 ? layout.normalModes() : layout.tangentModes()); i++) {
        modes.on(side).set(axis, i, reactions.get(side, first + i) / geometry.area());
      }
    }
  }

  private void addHydrostatics(
      int side, SideGeometry geometry, double[] shifts, Quadrature rule, double[][] psi) {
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

  /** The traction on the side that a geometry is on, where the facet's basis has these values. */
  public double[] traction(int side, SideGeometry geometry, double[] psi) {
    return combine(side, geometry, psi, 0);
  }

  /** The tangential part of {@link #traction}. */
  public double[] shear(int side, SideGeometry geometry, double[] psi) {
    return combine(side, geometry, psi, 1);
  }

  /** The squared length of {@link #shear}. */
  double squaredShear(int side, double[] psi) {
    double sum = 0;
    for (int axis = 1; axis < layout.dimension(); axis++) {
      double component = modes.value(side, axis, psi);
      sum += component * component;
    }
    return sum;
  }

  private double[] combine(int side, SideGeometry geometry, double[] psi, int firstAxis) {
    double[] vector = new double[3];
    for (int axis = firstAxis; axis < layout.dimension(); axis++) {
      double component = modes.value(side, axis, psi);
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
