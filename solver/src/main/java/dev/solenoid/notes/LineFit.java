package dev.solenoid.notes;

import dev.solenoid.element.Layout;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.SimplexBasis;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** How well a method takes in a function on the unit interval. */
final class LineFit {
  /**
   * What is lost.
   *
   * @param ofMean the mean by the method's rule, against that by the rule on each of three pieces
   * @param ofShape the root mean square distance from the polynomials of the method's order
   * @param mean the mean on those pieces
   */
  record Loss(double ofMean, double ofShape, double mean) {}

  private static final int PIECES = 3;

  private final Quadrature rule;
  private final double[] points;
  private final double[][] basis;

  /** Takes the degree of the rule that the function is integrated with. */
  LineFit(Layout layout, int degree) {
    rule = Quadrature.of(1, degree);
    points = new double[PIECES * rule.size()];
    Arrays.setAll(points, i -> (rule.points()[i / PIECES][0] + i % PIECES) / PIECES);
    SimplexBasis legendre = new SimplexBasis(1, layout.order());
    basis =
        Arrays.stream(points)
            .mapToObj(t -> legendre.values(new double[] {t}))
            .toArray(double[][]::new);
  }

  Loss of(DoubleUnaryOperator function) {
    // A large constant would drown the squares.
    double level = function.applyAsDouble(0.5);
    double mean = 0;
    for (int q = 0; q < rule.size(); q++) {
      mean += rule.weights()[q] * (function.applyAsDouble(rule.points()[q][0]) - level);
    }
    double[] moments = new double[basis[0].length];
    double square = 0;
    for (int i = 0; i < points.length; i++) {
      double weight = rule.weights()[i / PIECES] / PIECES;
      double value = function.applyAsDouble(points[i]) - level;
      square += weight * value * value;
      for (int mode = 0; mode < moments.length; mode++) {
        moments[mode] += weight * value * basis[i][mode];
      }
    }
    for (double moment : moments) {
      square -= moment * moment;
    }
    return new Loss(
        Math.abs(mean - moments[0]), Math.sqrt(Math.max(0, square)), level + moments[0]);
  }
}
