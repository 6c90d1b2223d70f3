package dev.solenoid.problem;

import java.util.Collections;
import java.util.List;

/**
 * What is given on a boundary.
 *
 * @param value the components of the data: none, a pressure or its drop, or a vector
 * @param flowRate for a velocity without components, the rate of a fully developed inflow; a
 *     constant zero makes it a wall
 * @param outflow for a pressure, what lies behind it
 * @param interior for a wall, whether the mesh is opened along its interior facets
 * @param shape what is said of the flat facets
 * @param partner for a periodic boundary, the name of the other one; else empty
 */
public record BoundaryCondition(
    Type type,
    List<ScalarField> value,
    ScalarField flowRate,
    Outflow outflow,
    boolean interior,
    Shape shape,
    String partner) {
  private static final ScalarField NO_FLOW = ScalarField.constant(0);

  private BoundaryCondition(Type type, List<ScalarField> value, ScalarField flowRate) {
    this(type, value, flowRate, Outflow.FREE, false, Shape.UNSAID, "");
  }

  /** What the flat facets of a boundary are. */
  public enum Shape {
    /** They stay flat, but count as an error where they seem to stand for a round surface. */
    UNSAID,
    /** They stand for a smooth surface, and are bent onto it. */
    SMOOTH,
    /** They are the true shape. */
    FACETED;

    /** That of the key {@code smooth}. */
    public static Shape of(boolean smooth) {
      return smooth ? SMOOTH : FACETED;
    }
  }

  public BoundaryCondition with(Shape newShape) {
    return new BoundaryCondition(type, value, flowRate, outflow, interior, newShape, partner);
  }

  public BoundaryCondition with(Outflow newOutflow) {
    return new BoundaryCondition(type, value, flowRate, newOutflow, interior, shape, partner);
  }

  /** How much a steady flow's pressure rises with each unit of outflow. */
  public double resistance() {
    return outflow.totalResistance();
  }

  public boolean isInflow() {
    return !flowRate.isZero();
  }

  /** Its values and its flow rate. */
  public List<ScalarField> data() {
    return isInflow() ? List.of(flowRate) : value;
  }

  /** The condition of a flow in time, at one time. An inflow stays one, whatever its rate. */
  public BoundaryCondition atTime(double time) {
    double rate = flowRate.atTime(time).at(0, 0, 0);
    return new BoundaryCondition(
        type,
        ScalarField.atTime(value, time),
        isInflow() ? (x, y, z) -> rate : flowRate,
        outflow.inTime(),
        interior,
        shape,
        partner);
  }

  public boolean smooth() {
    return shape == Shape.SMOOTH;
  }

  /** The same condition with other components, and no flow rate. */
  public BoundaryCondition withValue(List<ScalarField> components) {
    return new BoundaryCondition(type, components, NO_FLOW, outflow, interior, shape, partner);
  }

  /** The same kind of condition, with zero for its value. */
  public BoundaryCondition withoutData() {
    return withValue(
        type == Type.VELOCITY
            ? List.of()
            : Collections.nCopies(value.size(), ScalarField.constant(0)));
  }

  /** Whether its value may be other than zero. */
  public boolean hasData() {
    return !data().stream().allMatch(ScalarField::isZero);
  }

  public boolean isPeriodic() {
    return type == Type.PERIODIC;
  }

  /** Whether it changes the whole mesh, on which its {@code where} has then become a group. */
  public boolean shapesMesh() {
    return interior || isPeriodic();
  }

  /** For a periodic boundary, the partner's pressure less its own. */
  public double pressureDrop() {
    return value.get(0).at(0, 0, 0);
  }

  /** Which unknowns a condition fixes. */
  public enum Type {
    VELOCITY(true, true),
    SLIP(true, false),
    PRESSURE(false, true),
    TRACTION(false, false),
    /** Never that of a {@link Boundary}: its facets become interior. */
    PERIODIC(false, false);

    private final boolean fixesNormal;
    private final boolean fixesTangential;

    Type(boolean fixesNormal, boolean fixesTangential) {
      this.fixesNormal = fixesNormal;
      this.fixesTangential = fixesTangential;
    }

    public boolean fixesNormal() {
      return fixesNormal;
    }

    /** Whether the tangential velocity is fixed, and with it the normal vorticity. */
    public boolean fixesTangential() {
      return fixesTangential;
    }
  }

  public static BoundaryCondition wall() {
    return velocity(List.of());
  }

  /** A wall that interior facets have too, on both their sides. */
  public static BoundaryCondition baffle() {
    return new BoundaryCondition(
        Type.VELOCITY, List.of(), NO_FLOW, Outflow.FREE, true, Shape.UNSAID, "");
  }

  public static BoundaryCondition slip() {
    return new BoundaryCondition(Type.SLIP, List.of(), NO_FLOW);
  }

  public static BoundaryCondition velocity(List<ScalarField> value) {
    return new BoundaryCondition(Type.VELOCITY, value, NO_FLOW);
  }

  public static BoundaryCondition pressure(ScalarField value) {
    return pressure(value, 0);
  }

  public static BoundaryCondition pressure(ScalarField value, double resistance) {
    return new BoundaryCondition(Type.PRESSURE, List.of(value), NO_FLOW)
        .with(new Outflow(resistance, 0, 0, Double.NaN));
  }

  public static BoundaryCondition traction(List<ScalarField> value) {
    return new BoundaryCondition(Type.TRACTION, value, NO_FLOW);
  }

  /** The fully developed profile of a flat inlet. A negative rate flows out. */
  public static BoundaryCondition inflow(double flowRate) {
    return inflow(ScalarField.constant(flowRate));
  }

  /** The same for a rate that may change in time, but not in space. */
  public static BoundaryCondition inflow(ScalarField flowRate) {
    return new BoundaryCondition(Type.VELOCITY, List.of(), flowRate);
  }

  public static BoundaryCondition periodic(String partner, double pressureDrop) {
    return periodic(partner, ScalarField.constant(pressureDrop));
  }

  /** The same for a drop that may change in time, but not in space. */
  public static BoundaryCondition periodic(String partner, ScalarField pressureDrop) {
    return new BoundaryCondition(
        Type.PERIODIC, List.of(pressureDrop), NO_FLOW, Outflow.FREE, false, Shape.UNSAID, partner);
  }
}
