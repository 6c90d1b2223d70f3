package dev.solenoid.casefile;

import dev.solenoid.problem.Interval;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.ShearLaw;
import java.util.Optional;

/**
 * One viscosity as written, which may depend on {@code shear_rate}.
 *
 * @param first its formula at the {@linkplain ShearLaw#FIRST_RATE first rate}
 */
record ViscosityFormula(Value value, Formula first) {
  static Optional<ViscosityFormula> read(Value value) {
    // The larger tree is parsed here too, so that its faults are found with all others.
    return value
        .positiveFormula(Expression.X)
        .flatMap(sound -> value.positiveFormula(Expression.constant(ShearLaw.FIRST_RATE)))
        .map(first -> new ViscosityFormula(value, first));
  }

  /** A constant in the rate's place would have been worked into the tree, which is then smaller. */
  boolean followsShear() {
    return withRateIn(new double[1]).operations() > first.expression().operations();
  }

  /** The field at one rate, which refuses no value. */
  ScalarField atRate(double rate) {
    if (first.expression().isConstant() || rate == ShearLaw.FIRST_RATE) {
      return first.expression().enclosed();
    }
    Interval only = Interval.of(rate);
    return withRate(new Expression((x, y, z) -> rate, box -> only, 1)).enclosed();
  }

  /** The value at a rate and a point, for one thread. */
  AtRate newFunction() {
    double[] rate = new double[1];
    ScalarField field = withRateIn(rate).field();
    return (shearRate, point) -> {
      rate[0] = shearRate;
      return field.at(point);
    };
  }

  @FunctionalInterface
  interface AtRate {
    double at(double shearRate, double[] point);
  }

  private Expression withRateIn(double[] slot) {
    return withRate(new Expression((x, y, z) -> slot[0], box -> Interval.ALL, 1));
  }

  private Expression withRate(Expression rate) {
    return value.positiveFormula(rate).orElse(first).expression();
  }
}
