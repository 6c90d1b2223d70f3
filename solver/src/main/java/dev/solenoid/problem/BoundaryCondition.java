package dev.solenoid.problem;

import java.util.Collections;
import java.util.List;

/**
 * What is given on a boundary.
 *
 * @param value the components of the data: none, a pressure or its drop, or a vector
 * @param flowRate for a velocity without components, the rate of a fully developed inflow; zero
 *     makes it a wall
 * @param resistance for a pressure, how much it rises with each unit of outflow
 * @param interior for a wall, whether the mesh is opened along its interior facets
 * @param shape what is said of the flat facets
 * @param partner for a periodic boundary, the name of the other one; else empty
 */
public record BoundaryCondition(
    Type type,
    List<ScalarField> value,
    double flowRate,
    double resistance,
    boolean interior,
    Shape shape,
    String partner) {
  private BoundaryCondition(Type type, List<ScalarField> value, double flowRate) {
    this(type, value, flowRate, 0, false, Shape.UNSAID, "");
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
    return new BoundaryCondition(type, value, flowRate, resistance, interior, newShape, partner);
  }

  public boolean smooth() {
    return shape == Shape.SMOOTH;
  }

  /** The same condition with other components, and no flow rate. */
  public BoundaryCondition withValue(List<ScalarField> components) {
    return new BoundaryCondition(type, components, 0, resistance, interior, shape, partner);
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
    return flowRate != 0
        || !value.stream().allMatch(field -> field.isConstant() && field.at(0, 0, 0) == 0);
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
    return new BoundaryCondition(Type.VELOCITY, List.of(), 0, 0, true, Shape.UNSAID, "");
  }

  public static BoundaryCondition slip() {
    return new BoundaryCondition(Type.SLIP, List.of(), 0);
  }

  public static BoundaryCondition velocity(List<ScalarField> value) {
    return new BoundaryCondition(Type.VELOCITY, value, 0);
  }

  public static BoundaryCondition pressure(ScalarField value) {
    return pressure(value, 0);
  }

  public static BoundaryCondition pressure(ScalarField value, double resistance) {
    return new BoundaryCondition(
        Type.PRESSURE, List.of(value), 0, resistance, false, Shape.UNSAID, "");
  }

  public static BoundaryCondition traction(List<ScalarField> value) {
    return new BoundaryCondition(Type.TRACTION, value, 0);
  }

  /** The fully developed profile of a flat inlet. A negative rate flows out. */
  public static BoundaryCondition inflow(double flowRate) {
    return new BoundaryCondition(Type.VELOCITY, List.of(), flowRate);
  }

  public static BoundaryCondition periodic(String partner, double pressureDrop) {
    return new BoundaryCondition(
        Type.PERIODIC,
        List.of(ScalarField.constant(pressureDrop)),
        0,
        0,
        false,
        Shape.UNSAID,
        partner);
  }
}
