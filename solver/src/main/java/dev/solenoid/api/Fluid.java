package dev.solenoid.api;

import dev.solenoid.boundary.CellLaws;
import dev.solenoid.boundary.PorousResolver;
import dev.solenoid.boundary.PorousRule;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.FaultList;
import dev.solenoid.problem.Nonlinearity;
import dev.solenoid.problem.Porous;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.ShearLaw;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What a caller has said of the fluid. Immutable.
 *
 * @param porous by cell group, in the order in which they were first given
 * @param law null for a Newtonian fluid; else {@code viscosity} is its value at the first rate
 */
record Fluid(
    ScalarField viscosity,
    List<ScalarField> force,
    Entries<PorousRule> porous,
    double density,
    @Nullable ViscosityLaw law) {
  static final Fluid PLAIN =
      new Fluid(ScalarField.constant(1), List.of(), new Entries<>(), 0, null);

  Fluid withViscosity(ScalarField field) {
    return new Fluid(field, force, porous, density, null);
  }

  Fluid withLaw(ViscosityLaw newLaw, int dimension) {
    ScalarField first =
        Checked.scalar(
            "the viscosity", dimension, (x, y, z) -> newLaw.at(ShearLaw.FIRST_RATE, x, y, z));
    return new Fluid(first, force, porous, density, newLaw);
  }

  /** Each cell's field at a shear rate. */
  IntFunction<ScalarField> viscosityAt(double rate) {
    ViscosityLaw given = law;
    ScalarField field = given == null ? viscosity : (x, y, z) -> tried(given, rate, x, y, z);
    return cell -> field;
  }

  /** The flow may never have this rate, so a law that refuses it is not at fault. */
  private static double tried(ViscosityLaw law, double rate, double x, double y, double z) {
    try {
      return law.at(rate, x, y, z);
    } catch (RuntimeException outOfItsRange) {
      return Double.NaN;
    }
  }

  Fluid withDensity(double value) {
    SolenoidException.require(
        value >= 0 && Double.isFinite(value),
        "the density is " + value + ". It must be finite, and 0 or more.");
    return new Fluid(viscosity, force, porous, value, law);
  }

  Nonlinearity nonlinearityOn(DistributedMesh mesh) {
    ViscosityLaw given = law;
    return new Nonlinearity(
        density,
        given == null
            ? null
            : new CellLaws(
                mesh,
                (cell, rate, at) -> given.at(rate, at[0], at[1], at[2]),
                cell -> "the viscosity"));
  }

  Fluid withForce(List<ScalarField> components) {
    return new Fluid(viscosity, components, porous, density, law);
  }

  Fluid withPermeability(String group, ScalarField scalar, double[][] rows) {
    Entries<PorousRule> more =
        porous.with(
            group,
            new PorousRule(
                group, "the permeability of \"" + group + "\"", scalar, rows, Statement.ORIGIN));
    return new Fluid(viscosity, force, more, density, law);
  }

  /** Collective. */
  Porous porousOn(DistributedMesh mesh) {
    FaultList faults = new FaultList();
    Porous resolved = PorousResolver.resolve(mesh, List.copyOf(porous.asMap().values()), faults);
    faults.throwIfAny();
    return resolved;
  }
}
