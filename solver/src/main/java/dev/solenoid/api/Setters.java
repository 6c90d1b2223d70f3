package dev.solenoid.api;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.fault.Origin;
import dev.solenoid.model.ByGroup;
import dev.solenoid.model.Fluid;
import dev.solenoid.model.GroupValue;
import dev.solenoid.model.Statement;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.ScalarField;

/** What {@link Stokes} and {@link PreparedSolver} both change in a statement. */
final class Setters {
  static final Origin ORIGIN = new Origin("Stokes", 0);

  private Setters() {}

  static Coefficient coefficient(double value) {
    return Coefficient.of(ScalarField.constant(value));
  }

  static Coefficient coefficient(ScalarFunction function) {
    return Coefficient.of(function::at);
  }

  static Coefficient coefficient(ViscosityLaw law) {
    return new Coefficient() {
      @Override
      public double at(double x, double y, double z, double shearRate) {
        return law.at(shearRate, x, y, z);
      }

      @Override
      public boolean dependsOn(Variable variable) {
        return variable != Variable.SCALARS;
      }

      /** The flow may never have this rate, so a law that refuses it is not at fault. */
      @Override
      public ScalarField atRate(double shearRate) {
        return (x, y, z) -> {
          try {
            return at(x, y, z, shearRate);
          } catch (RuntimeException outOfItsRange) {
            return Double.NaN;
          }
        };
      }
    };
  }

  static Coefficient ofScalars(ScalarLaw law) {
    return new Coefficient() {
      @Override
      public double at(double x, double y, double z, double shearRate) {
        throw new IllegalStateException("this coefficient needs the scalars");
      }

      @Override
      public double at(double x, double y, double z, double shearRate, double[] scalars) {
        return law.at(scalars, x, y, z);
      }

      @Override
      public boolean dependsOn(Variable variable) {
        return variable == Variable.SCALARS || variable == Variable.POSITION;
      }
    };
  }

  /** One viscosity for all cells, in place of any by group. */
  static Statement viscosity(Statement statement, Coefficient value) {
    Statement cleared = statement.with(statement.fluid().withViscosity(ByGroup.none()));
    return viscosity(cleared, ByGroup.REST, value);
  }

  static Statement viscosity(Statement statement, String group, Coefficient value) {
    String key = "the viscosity" + (group.equals(ByGroup.REST) ? "" : " of \"" + group + "\"");
    Fluid fluid = statement.fluid();
    return statement.with(
        fluid.withViscosity(fluid.viscosity().with(new GroupValue<>(group, key, ORIGIN, value))));
  }

  static Statement density(Statement statement, double value) {
    SolenoidException.require(
        value >= 0 && Double.isFinite(value),
        "the density is " + value + ". It must be finite, and 0 or more.");
    return statement.with(statement.fluid().withDensity(value));
  }

  static Statement force(Statement statement, VectorFunction perVolume) {
    return statement.with(
        statement
            .fluid()
            .withForce((dimension, faults) -> Checked.vector("the force", dimension, perVolume)));
  }

  static Statement boundary(Statement statement, FacetSelector selector, Condition condition) {
    return statement.withBoundary(
        selector.name(),
        (dimension, faults) ->
            new BoundaryRule(selector, condition.on(selector.name(), dimension), ORIGIN));
  }
}
