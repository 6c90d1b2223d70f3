package dev.solenoid.measure;

import dev.solenoid.element.CellField;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Vectors;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.field.Fields;
import dev.solenoid.field.PointSet;
import dev.solenoid.field.SidePoint;
import dev.solenoid.field.SideValues;
import dev.solenoid.flow.Reactions;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.FacetPoint;
import dev.solenoid.problem.Hydrostatics;
import java.util.Arrays;

/**
 * The force per area that the fluid exerts on each of this rank's boundary sides.
 *
 * <p>It has the moments of the side's {@link Reactions} {@code r}, with the hydrostatic pressure
 * {@code phi} put back: {@code t = sum r[a, i] psi_i e_a / (s |F|) + phi n}, for the facet's
 * polynomials {@code psi}, its axes {@code e}, and the true area {@code s} per straight one. Its
 * force and torque are thus the residual of the momentum equation, tested with rigid motions. That
 * is far more accurate than integrating the stress, and both add up to those of the body force. The
 * components along the axes are kept apart, so no pressure leaks into the shear.
 *
 * <p>Where fluid with inertia leaves, the tangential reactions also hold the upwind term, which
 * brings the fluid that arrives to the given tangential velocity. That belongs to the balance of
 * force and torque, but is no stress, so {@code t} is without it.
 *
 * <p>The rule for force and torque is exact on the true surface, so a level of pressure cancels on
 * a closed body.
 *
 * <p>Only {@link #of} and {@link #resultant} are collective.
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
    SideValues values = new SideValues(discretisation, fields, tractions.sides);
    tractions.fill(values, reactions);
    if (!discretisation.method().scheme().isSymmetric()) {
      new TransposedStress(discretisation, tractions.sides, values)
          .addTo(tractions.modes, tractions.torques);
    }
    return tractions;
  }

  private void fill(SideValues values, Reactions reactions) {
    PointSet<SidePoint> rule =
        SidePoint.rule(discretisation.spaces(), shape -> exactDegree(layout, shape));
    for (int side = 0; side < sides.count(); side++) {
      values.moveTo(side);
      double area = values.frame().measure();
      takeReactions(side, area, reactions);
      Torque torque = Torque.zero(values.frame().corner(0));
      for (SidePoint point : values.points(rule)) {
        torque.addForce(values.weight(point), values.at(point).arm(), traction(values, point));
      }
      if (layout.hasVorticity()) {
        // A constant tangential traction cannot twist the facet. A unit rotation has vorticity 2.
        torque.addCouple(2 * reactions.get(side, layout.vorticity()), values.frame().normal());
      }
      torques[side] = torque;
      forces[side] = torque.force().clone();
      dropConvection(side, area, reactions);
    }
  }

  /** That of a traction's modes or the hydrostatic pressure, times an axis and an arm. */
  static int exactDegree(Layout layout, int shape) {
    return Math.max(layout.order(), shape) + layout.tangents() * (shape - 1) + shape;
  }

  private void takeReactions(int side, double area, Reactions reactions) {
    for (int axis = 0; axis < layout.dimension(); axis++) {
      int first = axis == 0 ? 0 : layout.tangential(axis - 1, 0);
      for (int i = 0; i < (axis == 0 ? layout.normalModes() : layout.tangentModes()); i++) {
        modes.on(side).set(axis, i, reactions.get(side, first + i) / area);
      }
    }
  }

  /** Where the tangential velocity is free, the reaction is the given traction, and stays. */
  private void dropConvection(int side, double area, Reactions reactions) {
    int facet = discretisation.mesh().facetOf(sides.facet(side));
    if (discretisation.mesh().isExterior(facet)
        && !discretisation.spaces().isFixed(facet, layout.tangential(0, 0))) {
      return;
    }
    for (int t = 0; t < layout.tangents(); t++) {
      for (int i = 0; i < layout.tangentModes(); i++) {
        double convected = reactions.convected(side, layout.tangential(t, i));
        modes.on(side).add(1 + t, i, -convected / area);
      }
    }
  }

  public BoundarySides sides() {
    return sides;
  }

  /** The sum over all sides of the facets that the ranks name. Collective. */
  public Resultant resultant(int[] facets) {
    double[] force = new double[layout.dimension()];
    // A point near the mesh that all ranks agree on.
    double[] centre = new double[force.length];
    Arrays.setAll(centre, x -> discretisation.spaces().parts().centre(0, x));
    Torque torque = Torque.zero(centre);
    for (int side : sides.of(facets)) {
      for (int x = 0; x < force.length; x++) {
        force[x] += forces[side][x];
      }
      torque.add(torques[side]);
    }
    for (double[] part : new double[][] {force, torque.moment(), torque.force()}) {
      discretisation.mesh().communicator().allReduce(part, part.length, Reduction.SUM);
    }
    return new Resultant(force, torque);
  }

  /** The traction at a point of the side that some values are on. */
  public double[] traction(SideValues side, SidePoint point) {
    Hydrostatics hydrostatics = discretisation.load().hydrostatics();
    int part = discretisation.mesh().component(sides.cell(side.index()));
    FacetPoint at = side.at(point);
    double level = hydrostatics.at(part, side.frame().corner(0)) + shifts[part];
    double pressure = level + hydrostatics.rise(part, at.arm());
    double[] traction = combine(side, point, 0);
    for (int x = 0; x < 3; x++) {
      traction[x] += pressure * at.normal()[x];
    }
    return traction;
  }

  /** The tangential part of {@link #traction}. */
  public double[] shear(SideValues side, SidePoint point) {
    return combine(side, point, 1);
  }

  /** The length of {@link #shear}. */
  double shearStress(SideValues side, SidePoint point) {
    double[] shear = shear(side, point);
    return Math.sqrt(Vectors.dot(shear, shear));
  }

  private double[] combine(SideValues side, SidePoint point, int firstAxis) {
    FacetPoint at = side.at(point);
    double[] vector = new double[3];
    for (int axis = firstAxis; axis < layout.dimension(); axis++) {
      double component = modes.value(side.index(), axis, point.psi()) / at.stretch();
      for (int x = 0; x < 3; x++) {
        vector[x] += component * at.axis(axis)[x];
      }
    }
    return vector;
  }

  /** The mean of the reactions along one of a side's axes, of which the normal is the first. */
  double mean(int side, int axis) {
    return modes.on(side).get(axis, 0);
  }
}
