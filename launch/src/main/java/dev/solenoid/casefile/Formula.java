package dev.solenoid.casefile;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.ScalarField;

/** An expression with the key that holds it, so that a bad value can be traced. */
record Formula(String key, Origin origin, Expression expression) {
  /** The field, which throws an {@link InputException} where it is not finite. */
  ScalarField finite(int dimension) {
    return checked(dimension, Double.NEGATIVE_INFINITY, "finite");
  }

  /** The field, which throws an {@link InputException} where it is not finite and positive. */
  ScalarField positive(int dimension) {
    return checked(dimension, 0, "positive and finite");
  }

  private ScalarField checked(int dimension, double above, String requirement) {
    ScalarField field = expression.field();
    if (field.isConstant() && isAllowed(expression.value(), above)) {
      return field;
    }
    ScalarField checked =
        (x, y, z) -> {
          double value = field.at(x, y, z);
          if (isAllowed(value, above)) {
            return value;
          }
          throw new InputException(
              "%s: %s is %s at %s. It must be %s."
                  .formatted(
                      origin,
                      key,
                      Wording.number(value),
                      Wording.point(dimension, x, y, z),
                      requirement));
        };
    return new ScalarField.Checking(checked, expression.enclosed());
  }

  private static boolean isAllowed(double value, double above) {
    return value > above && value < Double.POSITIVE_INFINITY;
  }
}
