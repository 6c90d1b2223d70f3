package dev.solenoid.casefile;

import dev.solenoid.problem.Enclosure;
import dev.solenoid.problem.Interval;
import dev.solenoid.problem.ScalarField;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * A formula in x, y and z, as a tree with its constant parts already worked out. Each node gives
 * its value at a point, and bounds on a box.
 *
 * @param operations the size of the tree, which is 0 only for a constant
 */
record Expression(ScalarField field, Enclosure enclosure, int operations) {
  static final Expression X = new Expression((x, y, z) -> x, box -> box[0], 1);
  static final Expression Y = new Expression((x, y, z) -> y, box -> box[1], 1);
  static final Expression Z = new Expression((x, y, z) -> z, box -> box[2], 1);

  static Expression constant(double value) {
    Interval only = Interval.of(value);
    return new Expression(ScalarField.constant(value), box -> only, 0);
  }

  boolean isConstant() {
    return operations == 0;
  }

  /** The value of a constant. */
  double value() {
    return field.at(0, 0, 0);
  }

  /** The field with its bounds. */
  ScalarField enclosed() {
    return isConstant() ? field : new ScalarField.Enclosed(field, enclosure);
  }

  /** Applies a function that only rises, or only falls. */
  Expression map(DoubleUnaryOperator function) {
    return map(function, range -> range.monotone(function));
  }

  Expression map(DoubleUnaryOperator function, UnaryOperator<Interval> image) {
    ScalarField a = field;
    return of(
        (x, y, z) -> function.applyAsDouble(a.at(x, y, z)),
        box -> image.apply(enclosure.over(box)),
        operations);
  }

  /** Applies a function that is monotone in each argument. */
  Expression combine(DoubleBinaryOperator function, Expression other) {
    return combine(function, (a, b) -> a.monotone(function, b), other);
  }

  Expression combine(
      DoubleBinaryOperator function, BinaryOperator<Interval> image, Expression other) {
    ScalarField a = field;
    ScalarField b = other.field;
    return join((x, y, z) -> function.applyAsDouble(a.at(x, y, z), b.at(x, y, z)), image, other);
  }

  /** One of + - * / ^. These have nodes of their own, as they make up most of any formula. */
  Expression arithmetic(char operator, Expression other) {
    ScalarField a = field;
    ScalarField b = other.field;
    return switch (operator) {
      case '+' ->
          join(
              (x, y, z) -> a.at(x, y, z) + b.at(x, y, z),
              (p, q) -> p.monotone(Double::sum, q),
              other);
      case '-' ->
          join(
              (x, y, z) -> a.at(x, y, z) - b.at(x, y, z),
              (p, q) -> p.monotone((u, v) -> u - v, q),
              other);
      case '*' ->
          join(
              (x, y, z) -> a.at(x, y, z) * b.at(x, y, z),
              (p, q) -> p.monotone((u, v) -> u * v, q),
              other);
      case '/' -> join((x, y, z) -> a.at(x, y, z) / b.at(x, y, z), Interval::dividedBy, other);
      case '^' -> power(other);
      default -> throw new IllegalArgumentException("no operator " + operator);
    };
  }

  /** The value for each way in which this may compare with another. */
  Expression compare(double ifLess, double ifEqual, double ifMore, Expression other) {
    return combine(
        // An undefined side must not pass for "false".
        (a, b) -> a < b ? ifLess : a > b ? ifMore : a == b ? ifEqual : Double.NaN,
        (a, b) -> {
          double surely = a.high() < b.low() ? ifLess : a.low() > b.high() ? ifMore : ifEqual;
          return Interval.of(
              surely, a.low() < b.high() ? ifLess : surely, a.high() > b.low() ? ifMore : surely);
        },
        other);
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
        box -> {
          Interval truth = enclosure.over(box);
          if (truth.isZero()) {
            return ifFalse.enclosure.over(box);
          }
          Interval first = ifTrue.enclosure.over(box);
          return truth.holds(0) ? first.join(ifFalse.enclosure.over(box)) : first;
        },
        operations + ifTrue.operations + ifFalse.operations);
  }

  private Expression power(Expression exponent) {
    double value = exponent.value();
    boolean few = exponent.isConstant() && value >= 1 && value <= 8 && value == Math.rint(value);
    if (!few) {
      return combine(Math::pow, (base, times) -> base.power(Math::pow, times), exponent);
    }
    ScalarField a = field;
    return join(
        (x, y, z) -> product(a.at(x, y, z), value),
        (base, times) -> base.power(Expression::product, times),
        exponent);
  }

  private static double product(double factor, double factors) {
    double product = factor;
    for (int i = 1; i < factors; i++) {
      product *= factor;
    }
    return product;
  }

  private Expression join(ScalarField result, BinaryOperator<Interval> image, Expression other) {
    return of(
        result,
        box -> image.apply(enclosure.over(box), other.enclosure.over(box)),
        operations + other.operations);
  }

  private static Expression of(ScalarField field, Enclosure enclosure, int operationsBelow) {
    return operationsBelow == 0
        ? constant(field.at(0, 0, 0))
        : new Expression(field, enclosure, operationsBelow + 1);
  }
}
