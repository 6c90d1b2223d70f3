package dev.solenoid.casefile;

import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.Enclosure;
import dev.solenoid.problem.Interval;
import dev.solenoid.problem.ScalarField;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * A formula in x, y, z, the scalars and either the shear rate or the time, as a tree with its
 * constant parts already worked out. Each node gives its value at a point, and bounds on a box.
 *
 * @param operations the size of the tree, which is 0 only for a constant
 * @param scalars those of the flow that it depends on
 */
record Expression(
    Evaluator evaluator,
    Enclosure enclosure,
    int operations,
    Set<Variable> variables,
    Set<Integer> scalars)
    implements Coefficient {
  private static final double[] NO_SCALARS = {};

  static final Expression X = variable(Variable.POSITION, (x, y, z, rate, c) -> x, 0);
  static final Expression Y = variable(Variable.POSITION, (x, y, z, rate, c) -> y, 1);
  static final Expression Z = variable(Variable.POSITION, (x, y, z, rate, c) -> z, 2);
  static final Expression SHEAR_RATE = variable(Variable.SHEAR_RATE, (x, y, z, rate, c) -> rate, 3);

  /** No key takes both, so it has the shear rate's place. */
  static final Expression TIME = variable(Variable.TIME, (x, y, z, rate, c) -> rate, 3);

  @FunctionalInterface
  interface Evaluator {
    double at(double x, double y, double z, double shearRate, double[] scalars);
  }

  /** The shear rate is a fourth side of the box. */
  private static Expression variable(Variable variable, Evaluator evaluator, int side) {
    return new Expression(evaluator, box -> box[side], 1, Set.of(variable), Set.of());
  }

  /** One of the scalars that the flow carries. */
  static Expression scalar(int index) {
    Interval any = Interval.ALL;
    return new Expression(
        (x, y, z, rate, c) -> c[index], box -> any, 1, Set.of(Variable.SCALARS), Set.of(index));
  }

  static Expression constant(double value) {
    Interval only = Interval.of(value);
    return new Expression((x, y, z, rate, c) -> value, box -> only, 0, Set.of(), Set.of());
  }

  @Override
  public double at(double x, double y, double z, double shearRate) {
    return evaluator.at(x, y, z, shearRate, NO_SCALARS);
  }

  @Override
  public double at(double x, double y, double z, double shearRate, double[] values) {
    return evaluator.at(x, y, z, shearRate, values);
  }

  @Override
  public boolean dependsOn(Variable variable) {
    return variables.contains(variable);
  }

  @Override
  public ScalarField atRate(double shearRate) {
    if (!scalars.isEmpty()) {
      return new ScalarField.Following(
          (point, c) -> evaluator.at(point[0], point[1], point[2], shearRate, c),
          scalars::contains);
    }
    if (!dependsOn(Variable.POSITION)) {
      return ScalarField.constant(at(0, 0, 0, shearRate));
    }
    Interval rate = Interval.of(shearRate);
    return new ScalarField.Enclosed(
        (x, y, z) -> at(x, y, z, shearRate),
        box -> enclosure.over(new Interval[] {box[0], box[1], box[2], rate}));
  }

  boolean isConstant() {
    return operations == 0;
  }

  /** The value of a constant. */
  double value() {
    return at(0, 0, 0, 0);
  }

  /** Of a formula without the shear rate. */
  ScalarField field() {
    return dependsOn(Variable.TIME) ? new ScalarField.Changing(this::atRate) : atRate(Double.NaN);
  }

  /** Applies a function that only rises, or only falls. */
  Expression map(DoubleUnaryOperator function) {
    return map(function, range -> range.monotone(function));
  }

  Expression map(DoubleUnaryOperator function, UnaryOperator<Interval> image) {
    Evaluator a = evaluator;
    return of(
        (x, y, z, rate, c) -> function.applyAsDouble(a.at(x, y, z, rate, c)),
        box -> image.apply(enclosure.over(box)),
        this);
  }

  /** Applies a function that is monotone in each argument. */
  Expression combine(DoubleBinaryOperator function, Expression other) {
    return combine(function, (a, b) -> a.monotone(function, b), other);
  }

  Expression combine(
      DoubleBinaryOperator function, BinaryOperator<Interval> image, Expression other) {
    Evaluator a = evaluator;
    Evaluator b = other.evaluator;
    return join(
        (x, y, z, rate, c) ->
            function.applyAsDouble(a.at(x, y, z, rate, c), b.at(x, y, z, rate, c)),
        image,
        other);
  }

  /** One of + - * / ^. These have nodes of their own, as they make up most of any formula. */
  Expression arithmetic(char operator, Expression other) {
    Evaluator a = evaluator;
    Evaluator b = other.evaluator;
    return switch (operator) {
      case '+' ->
          join(
              (x, y, z, rate, c) -> a.at(x, y, z, rate, c) + b.at(x, y, z, rate, c),
              (p, q) -> p.monotone(Double::sum, q),
              other);
      case '-' ->
          join(
              (x, y, z, rate, c) -> a.at(x, y, z, rate, c) - b.at(x, y, z, rate, c),
              (p, q) -> p.monotone((u, v) -> u - v, q),
              other);
      case '*' ->
          join(
              (x, y, z, rate, c) -> a.at(x, y, z, rate, c) * b.at(x, y, z, rate, c),
              (p, q) -> p.monotone((u, v) -> u * v, q),
              other);
      case '/' ->
          join(
              (x, y, z, rate, c) -> a.at(x, y, z, rate, c) / b.at(x, y, z, rate, c),
              Interval::dividedBy,
              other);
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
    Evaluator test = evaluator;
    Evaluator a = ifTrue.evaluator;
    Evaluator b = ifFalse.evaluator;
    return of(
        (x, y, z, rate, c) -> {
          double truth = test.at(x, y, z, rate, c);
          return Double.isNaN(truth) ? truth : (truth != 0 ? a : b).at(x, y, z, rate, c);
        },
        box -> {
          Interval truth = enclosure.over(box);
          if (truth.isZero()) {
            return ifFalse.enclosure.over(box);
          }
          Interval first = ifTrue.enclosure.over(box);
          return truth.holds(0) ? first.join(ifFalse.enclosure.over(box)) : first;
        },
        this,
        ifTrue,
        ifFalse);
  }

  private Expression power(Expression exponent) {
    double value = exponent.isConstant() ? exponent.value() : 0;
    boolean few = value >= 1 && value <= 8 && value == Math.rint(value);
    if (!few) {
      return combine(Math::pow, (base, times) -> base.power(Math::pow, times), exponent);
    }
    Evaluator a = evaluator;
    return join(
        (x, y, z, rate, c) -> product(a.at(x, y, z, rate, c), value),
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

  private Expression join(Evaluator result, BinaryOperator<Interval> image, Expression other) {
    return of(
        result, box -> image.apply(enclosure.over(box), other.enclosure.over(box)), this, other);
  }

  private static Expression of(Evaluator evaluator, Enclosure enclosure, Expression... operands) {
    int operations = 0;
    Set<Integer> scalars = new HashSet<>();
    Set<Variable> variables = EnumSet.noneOf(Variable.class);
    for (Expression operand : operands) {
      operations += operand.operations;
      variables.addAll(operand.variables);
      scalars.addAll(operand.scalars);
    }
    return operations == 0
        ? constant(evaluator.at(0, 0, 0, 0, NO_SCALARS))
        : new Expression(evaluator, enclosure, operations + 1, variables, scalars);
  }
}
