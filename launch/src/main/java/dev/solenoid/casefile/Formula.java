package dev.solenoid.casefile;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.ScalarField;
import org.jspecify.annotations.Nullable;

/**
 * An expression with the key that holds it, so that a bad value can be traced. Two are equal if
 * they are written alike, in the same place and with equal constants.
 *
 * @param form its text, and the forms of the constants in that; for a constant, its value
 */
record Formula(String key, Origin origin, Expression expression, Object form)
    implements Coefficient {
  /** The field, which throws an {@link InputException} where it is not finite. */
  ScalarField finite(int dimension) {
    return ScalarField.finite(expression.field(), origin + ": " + key, dimension);
  }

  @Override
  public double at(double x, double y, double z, double shearRate) {
    return expression.at(x, y, z, shearRate);
  }

  @Override
  public double at(double x, double y, double z, double shearRate, double[] scalars) {
    return expression.at(x, y, z, shearRate, scalars);
  }

  @Override
  public boolean dependsOn(Variable variable) {
    return expression.dependsOn(variable);
  }

  @Override
  public ScalarField atRate(double shearRate) {
    return expression.atRate(shearRate);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Formula formula
        && key.equals(formula.key)
        && origin.equals(formula.origin)
        && form.equals(formula.form);
  }

  @Override
  public int hashCode() {
    return key.hashCode();
  }
}
