package dev.solenoid.api;

import dev.solenoid.model.ByGroup;
import dev.solenoid.model.Entries;
import dev.solenoid.model.GroupValue;
import dev.solenoid.model.StatedScalar;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.transport.ScalarCondition;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A species or a temperature {@code c} that a flow carries: {@code capacity (dc/dt + u . grad c) -
 * div(D grad c) = source}. A boundary without a condition has no diffusive flux, and {@code "*"} is
 * all the rest. It is immutable: each method returns a new one.
 */
public final class Scalar {
  private final StatedScalar stated;
  private final @Nullable ScalarLaw reaction;

  private Scalar(StatedScalar stated, @Nullable ScalarLaw reaction) {
    this.stated = stated;
    this.reaction = reaction;
  }

  /** With the diffusivity {@code D}, the capacity 1 and no source. */
  public static Scalar named(String name, double diffusivity) {
    Optional<String> fault = StatedScalar.faultOf(name);
    SolenoidException.require(fault.isEmpty(), "the scalar \"" + name + "\": " + fault.orElse(""));
    return new Scalar(
            new StatedScalar(
                name,
                ByGroup.none(),
                1,
                ScalarField.constant(0),
                null,
                new Entries<>(),
                Setters.ORIGIN),
            null)
        .diffusivity(ByGroup.REST, diffusivity);
  }

  /** Another diffusivity for one cell group; {@code "*"} is all other cells. */
  public Scalar diffusivity(String group, double value) {
    return diffusivity(group, Setters.coefficient(value));
  }

  /** The same, taken at quadrature points. */
  public Scalar diffusivity(String group, ScalarFunction value) {
    return diffusivity(group, Setters.coefficient(value));
  }

  private Scalar diffusivity(String group, Coefficient value) {
    GroupValue<Coefficient> given =
        new GroupValue<>(group, stated.key() + ".diffusivity", Setters.ORIGIN, value);
    return with(
        stated.diffusivity().with(given),
        stated.capacity(),
        stated.source(),
        stated.initial(),
        stated.boundaries());
  }

  /** For heat, the density times the specific heat; the diffusivity is then the conductivity. */
  public Scalar capacity(double value) {
    SolenoidException.require(
        value > 0 && Double.isFinite(value), "the capacity must be positive, not " + value + ".");
    return with(
        stated.diffusivity(), value, stated.source(), stated.initial(), stated.boundaries());
  }

  /** What is made in a unit of volume and time. */
  public Scalar source(ScalarFunction perVolume) {
    return withSource(perVolume::at);
  }

  /** The same, for a run in time. */
  public Scalar sourceInTime(TimeFunction perVolume) {
    return withSource(inTime(perVolume));
  }

  private Scalar withSource(ScalarField field) {
    return with(
        stated.diffusivity(), stated.capacity(), field, stated.initial(), stated.boundaries());
  }

  /** A further source, which depends on the scalars. */
  public Scalar reaction(ScalarLaw perVolume) {
    return new Scalar(stated, perVolume);
  }

  /** The values at time 0, or those from which a steady state is sought. */
  public Scalar initial(ScalarFunction values) {
    return with(
        stated.diffusivity(), stated.capacity(), stated.source(), values::at, stated.boundaries());
  }

  /** Fixes it on a boundary. */
  public Scalar value(String boundary, double value) {
    return on(boundary, ScalarCondition.ofValue(ScalarField.constant(value)));
  }

  public Scalar value(String boundary, ScalarFunction value) {
    return on(boundary, ScalarCondition.ofValue(value::at));
  }

  public Scalar valueInTime(String boundary, TimeFunction value) {
    return on(boundary, ScalarCondition.ofValue(inTime(value)));
  }

  /** Gives the diffusive flux outwards, for each unit of area. */
  public Scalar flux(String boundary, ScalarFunction flux) {
    return on(boundary, ScalarCondition.ofFlux(flux::at));
  }

  public Scalar fluxInTime(String boundary, TimeFunction flux) {
    return on(boundary, ScalarCondition.ofFlux(inTime(flux)));
  }

  /** Makes that flux {@code coefficient (c - outside)}. */
  public Scalar transfer(String boundary, double coefficient, ScalarFunction outside) {
    return on(
        boundary,
        new ScalarCondition(
            ScalarCondition.Kind.TRANSFER, outside::at, ScalarField.constant(coefficient)));
  }

  private static ScalarField inTime(TimeFunction function) {
    return new ScalarField.Changing(t -> (x, y, z) -> function.at(x, y, z, t));
  }

  private Scalar on(String boundary, ScalarCondition condition) {
    return with(
        stated.diffusivity(),
        stated.capacity(),
        stated.source(),
        stated.initial(),
        stated.boundaries().with(boundary, new StatedScalar.Rule(condition, Setters.ORIGIN)));
  }

  private Scalar with(
      ByGroup<Coefficient> diffusivity,
      double capacity,
      ScalarField source,
      @Nullable ScalarField initial,
      Entries<StatedScalar.Rule> boundaries) {
    return new Scalar(
        new StatedScalar(
            stated.name(), diffusivity, capacity, source, initial, boundaries, Setters.ORIGIN),
        reaction);
  }

  StatedScalar stated() {
    ScalarField given = stated.source();
    ScalarLaw law = reaction;
    return law == null
        ? stated
        : withSource(
                given.changesInTime()
                    ? new ScalarField.Changing(t -> sum(given.atTime(t), law))
                    : sum(given, law))
            .stated;
  }

  private static ScalarField sum(ScalarField field, ScalarLaw law) {
    return new ScalarField.Following(
        (point, scalars) -> field.at(point) + law.at(scalars, point[0], point[1], point[2]),
        scalar -> true);
  }
}
