package dev.solenoid.api;

import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Outflow;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/** What is given on a boundary. */
public final class Condition {
  private final BiFunction<String, Integer, BoundaryCondition> internal;

  private Condition(BiFunction<String, Integer, BoundaryCondition> internal) {
    this.internal = internal;
  }

  /** No slip. */
  public static Condition wall() {
    return new Condition((what, dimension) -> BoundaryCondition.wall());
  }

  /** No slip, also on both sides of the group's interior facets, as on a baffle or a leaflet. */
  public static Condition baffle() {
    return new Condition((what, dimension) -> BoundaryCondition.baffle());
  }

  /** No flow through the boundary, and no shear stress. */
  public static Condition slip() {
    return new Condition((what, dimension) -> BoundaryCondition.slip());
  }

  public static Condition velocity(VectorFunction velocity) {
    return new Condition(
        (what, dimension) -> BoundaryCondition.velocity(Checked.vector(what, dimension, velocity)));
  }

  /** The fully developed flow through a flat inlet, of this volume per time. */
  public static Condition inflow(double flowRate) {
    SolenoidException.require(Double.isFinite(flowRate), "the flow rate is " + flowRate + ".");
    return new Condition((what, dimension) -> BoundaryCondition.inflow(flowRate));
  }

  public static Condition pressure(double pressure) {
    return new Condition(
        (what, dimension) ->
            BoundaryCondition.pressure(Checked.constant(what, dimension, pressure)));
  }

  /** A pressure of {@code pressure} plus {@code resistance} times the boundary's outflow. */
  public static Condition pressure(double pressure, double resistance) {
    SolenoidException.require(
        resistance >= 0 && Double.isFinite(resistance),
        "the resistance is " + resistance + ". It must be finite, and 0 or more.");
    return new Condition(
        (what, dimension) ->
            BoundaryCondition.pressure(Checked.constant(what, dimension, pressure), resistance));
  }

  /** A normal stress of minus this, and no tangential velocity. */
  public static Condition pressure(ScalarFunction pressure) {
    return new Condition(
        (what, dimension) -> BoundaryCondition.pressure(Checked.scalar(what, dimension, pressure)));
  }

  /** This force per area on the fluid. */
  public static Condition traction(VectorFunction traction) {
    return new Condition(
        (what, dimension) -> BoundaryCondition.traction(Checked.vector(what, dimension, traction)));
  }

  /** The same surface as another boundary, which is its translate and needs no condition. */
  public static Condition periodic(String partner) {
    return periodic(partner, 0);
  }

  /** The same, where the partner's pressure is higher by {@code pressureDrop}. */
  public static Condition periodic(String partner, double pressureDrop) {
    SolenoidException.require(
        Double.isFinite(pressureDrop), "the pressure drop is " + pressureDrop + ".");
    return new Condition((what, dimension) -> BoundaryCondition.periodic(partner, pressureDrop));
  }

  /** A {@link #velocity} for a flow in time. */
  public static Condition velocityInTime(TimeVectorFunction velocity) {
    return new Condition(
        (what, dimension) ->
            BoundaryCondition.velocity(Checked.vectorInTime(what, dimension, velocity)));
  }

  /** An {@link #inflow} whose rate is a function of the time. */
  public static Condition inflowInTime(DoubleUnaryOperator flowRate) {
    return new Condition(
        (what, dimension) -> BoundaryCondition.inflow(Checked.inTime(what, dimension, flowRate)));
  }

  /** A {@link #pressure(ScalarFunction) pressure} for a flow in time. */
  public static Condition pressureInTime(TimeFunction pressure) {
    return new Condition(
        (what, dimension) -> BoundaryCondition.pressure(Checked.inTime(what, dimension, pressure)));
  }

  /** A {@link #traction} for a flow in time. */
  public static Condition tractionInTime(TimeVectorFunction traction) {
    return new Condition(
        (what, dimension) ->
            BoundaryCondition.traction(Checked.vectorInTime(what, dimension, traction)));
  }

  /** A {@link #periodic(String, double) periodic} boundary whose drop is a function of the time. */
  public static Condition periodicInTime(String partner, DoubleUnaryOperator pressureDrop) {
    return new Condition(
        (what, dimension) ->
            BoundaryCondition.periodic(partner, Checked.inTime(what, dimension, pressureDrop)));
  }

  /**
   * The same pressure, behind a Windkessel. With the outflow {@code Q}, the boundary has {@code P +
   * resistance Q}, where {@code capacitance dP/dt = Q - (P - pressure) / distalResistance}.
   */
  public Condition windkessel(double resistance, double capacitance, double distalResistance) {
    SolenoidException.require(
        DoubleStream.of(resistance, capacitance, distalResistance).allMatch(Condition::isSize),
        "the resistances and the capacitance of a Windkessel must be finite, and 0 or more.");
    return behindPressure(
        "a Windkessel",
        old -> new Outflow(resistance, capacitance, distalResistance, old.backflow()));
  }

  /**
   * The same pressure, which takes energy from entering fluid: at 0.5, all that it brings. That is
   * the default where a flow in time has a resistance; otherwise it is 0.
   */
  public Condition backflow(double factor) {
    SolenoidException.require(
        isSize(factor),
        "the factor of backflow is " + factor + ". It must be finite, and 0 or more.");
    return behindPressure("a factor of backflow", old -> old.withBackflow(factor));
  }

  private static boolean isSize(double value) {
    return value >= 0 && Double.isFinite(value);
  }

  private Condition behindPressure(String subject, UnaryOperator<Outflow> change) {
    SolenoidException.require(
        internal.apply("the value", 2).type() == BoundaryCondition.Type.PRESSURE,
        "only a pressure takes " + subject + ".");
    return new Condition(
        internal.andThen(condition -> condition.with(change.apply(condition.outflow()))));
  }

  /**
   * The same condition, on the smooth surface that the boundary's flat facets stand for. Edges
   * sharper than 30 degrees are kept.
   */
  public Condition smooth() {
    return smooth(true);
  }

  /**
   * The same as {@link #smooth()} if true. False says that the flat facets are the true shape, so
   * that they count as no error.
   */
  public Condition smooth(boolean round) {
    return with(BoundaryCondition.Shape.of(round));
  }

  Condition with(BoundaryCondition.Shape shape) {
    return new Condition(internal.andThen(condition -> condition.with(shape)));
  }

  BoundaryCondition on(String boundary, int dimension) {
    return internal.apply("the value on boundary \"" + boundary + "\"", dimension);
  }
}
