package dev.solenoid.model;

import dev.solenoid.element.Scheme;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.ScalarField;
import java.util.List;

/**
 * What is stated of the fluid.
 *
 * @param density zero without inertia
 * @param convection whether the inertia has its convective term
 * @param force the components of the force per volume, or none
 */
public record Fluid(
    ByGroup<Coefficient> viscosity,
    double density,
    boolean convection,
    Dimensioned<List<ScalarField>> force,
    ByGroup<Medium> permeability) {
  public static final Dimensioned<List<ScalarField>> NO_FORCE = (dimension, faults) -> List.of();

  public Fluid withViscosity(ByGroup<Coefficient> value) {
    return new Fluid(value, density, convection, force, permeability);
  }

  public Fluid withDensity(double value) {
    return new Fluid(viscosity, value, convection, force, permeability);
  }

  public Fluid withForce(Dimensioned<List<ScalarField>> value) {
    return new Fluid(viscosity, density, convection, value, permeability);
  }

  public Fluid withPermeability(ByGroup<Medium> value) {
    return new Fluid(viscosity, density, convection, force, value);
  }

  public Fluid withConvection(boolean value) {
    return new Fluid(viscosity, density, value, force, permeability);
  }

  /** The density in the convective term. */
  public double convected() {
    return convection ? density : 0;
  }

  public boolean followsShear() {
    return viscosityDependsOn(Coefficient.Variable.SHEAR_RATE);
  }

  public boolean viscosityFollowsScalars() {
    return viscosityDependsOn(Coefficient.Variable.SCALARS);
  }

  /** Whether a pointwise method of some scheme would differ from one value for each cell. */
  public boolean variesWithinCells(Scheme scheme) {
    if (viscosityDependsOn(Coefficient.Variable.POSITION)) {
      return scheme.isSymmetric();
    }
    return followsShear()
        || permeability.values().stream()
            .anyMatch(given -> given.value().scalar().dependsOn(Coefficient.Variable.POSITION));
  }

  boolean viscosityDependsOn(Coefficient.Variable variable) {
    return viscosity.values().stream().anyMatch(given -> given.value().dependsOn(variable));
  }
}
