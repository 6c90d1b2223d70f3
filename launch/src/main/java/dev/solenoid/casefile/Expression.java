package dev.solenoid.casefile;

import dev.solenoid.problem.ScalarField;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * A formula in x, y and z, as a tree with its constant parts already worked out.
 *
 * @param operations the size of the tree, which is 0 only for a constant
 */
record Expression(ScalarField field, int operations) {
  static final Expression X = new Expression((x, y, z) -> x, 1);
  static final Expression Y = new Expression((x, y, z) -> y, 1);
  static final Expression Z = new Expression((x, y, z) -> z, 1);

  static Expression constant(double value) {
    return new Expression(ScalarField.constant(value), 0);
  }

  boolean isConstant() {
    return operations == 0;
  }

  /** The value of a constant. */
  double value() {
    return field.at(0, 0, 0);
  }

  Expression map(DoubleUnaryOperator function) {
    ScalarField a = field;
    return of((x, y, z) -> function.applyAsDouble(a.at(x, y, z)), operations);
  }

  Expression combine(DoubleBinaryOperator function, Expression other) {
    ScalarField a = field;
    ScalarField b = other.field;
    return of(
        (x, y, z) -> function.applyAsDouble(a.at(x, y, z), b.at(x, y, z)),
        operations + other.operations);
  }

  /** One of + - * / ^. These have nodes of their own, as they make up most of any formula. */
  Expression arithmetic(char operator, Expression other) {
    ScalarField a = field;
    ScalarField b = other.field;
    ScalarField result =
        switch (operator) {
          case '+' -> (x, y, z) -> a.at(x, y, z) + b.at(x, y, z);
          case '-' -> (x, y, z) -> a.at(x, y, z) - b.at(x, y, z);
          case '*' -> (x, y, z) -> a.at(x, y, z) * b.at(x, y, z);
          case '/' -> (x, y, z) -> a.at(x, y, z) / b.at(x, y, z);
          case '^' -> power(a, other);
          default -> throw new IllegalArgumentException("no operator " + operator);
        };
    return of(result, operations + other.operations);
  }

  /** Picks a branch by this test. The other branch is not evaluated, so it may be undefined. */
  Expression choose(Expression ifTrue, Expression ifFalse) {
    if (isConstant() && !Double.isNaN(value())) {
      return value() != 0 ? ifTrue : ifFalse;
    }
    ScalarField test = field;
    ScalarField a = ifTrue.field;
    ScalarField b = ifFalse.field;
    return of(
        (x, y, z) -> {
          double truth = test.at(x, y, z);
          return Double.isNaN(truth) ? truth : (truth != 0 ? a : b).at(x, y, z);
        },
        operations + ifTrue.operations + ifFalse.operations);
  }

  private static ScalarField power(ScalarField base, Expression exponent) {
    double value = exponent.value();
    if (exponent.isConstant() && value >= 1 && value <= 8 && value == Math.rint(value)) {
      int factors = (int) value;
      return (x, y, z) -> {
        double factor = base.at(x, y, z);
        double product = factor;
        for (int i = 1; i < factors; i++) {
          product *= factor;
        }
        return product;
      };
    }
    ScalarField b = exponent.field;
    return (x, y, z) -> Math.pow(base.at(x, y, z), b.at(x, y, z));
  }

  private static Expression of(ScalarField field, int operationsBelow) {
    return operationsBelow == 0
        ? constant(field.at(0, 0, 0))
        : new Expression(field, operationsBelow + 1);
  }
}
