package dev.solenoid.casefile;

import dev.solenoid.fault.Origin;
import dev.solenoid.problem.ScalarField;

/** An expression with the key that holds it, so that a bad value can be traced. */
record Formula(String key, Origin origin, Expression expression) {
  /** The field, which throws an {@link InputException} where it is not finite. */
  ScalarField finite(int dimension) {
    return ScalarField.finite(expression.field(), origin + ": " + key, dimension);
  }
}
