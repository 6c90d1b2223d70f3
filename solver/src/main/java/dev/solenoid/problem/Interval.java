package dev.solenoid.problem;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * The numbers from {@code low} to {@code high}, with the arithmetic of Moore, "Interval Analysis"
 * (1966): a result holds every value that the operation takes on its arguments, and often more.
 * Where a value may be undefined, the result is {@link #ALL}.
 */
public record Interval(double low, double high) {
  public static final Interval ALL =
      new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** The least interval that holds some values. */
  public static Interval of(double... values) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return Double.isNaN(low) ? ALL : new Interval(low, high);
  }

  public boolean holds(double value) {
    return low <= value && value <= high;
  }

  public boolean isZero() {
    return low == 0 && high == 0;
  }

  public double width() {
    return high - low;
  }

  public Interval join(Interval other) {
    return of(low, high, other.low, other.high);
  }

  /** The image under a function that only rises, or only falls. */
  public Interval monotone(DoubleUnaryOperator function) {
    return of(function.applyAsDouble(low), function.applyAsDouble(high));
  }

  /** The image under a function that is monotone in each argument while the other is fixed. */
  public Interval monotone(DoubleBinaryOperator function, Interval other) {
    return of(
        function.applyAsDouble(low, other.low),
        function.applyAsDouble(low, other.high),
        function.applyAsDouble(high, other.low),
        function.applyAsDouble(high, other.high));
  }

  public Interval abs() {
    return holds(0) ? of(0, Math.max(-low, high)) : monotone(Math::abs);
  }

  public Interval dividedBy(Interval divisor) {
    // A divisor that only reaches down to zero keeps its sign, as in a permeability over a mask.
    boolean changesSign = divisor.low < 0 && divisor.high >= 0;
    return changesSign || (holds(0) && divisor.holds(0))
        ? ALL
        : monotone((a, b) -> a / (b + 0.0), divisor);
  }

  /** The image under some way to work out powers. */
  public Interval power(DoubleBinaryOperator power, Interval exponent) {
    if (low >= 0) {
      return monotone(power, exponent);
    }
    double whole = exponent.low;
    if (exponent.width() != 0 || whole != Math.rint(whole) || (whole < 0 && holds(0))) {
      return ALL;
    }
    return (whole % 2 == 0 ? abs() : this).monotone(power, exponent);
  }

  /** The image under the sine or the cosine, given where that has a crest. */
  public Interval wave(DoubleUnaryOperator function, double crest) {
    Interval ends = monotone(function);
    return new Interval(
        holdsOneOf(crest + Math.PI, 2 * Math.PI) ? -1 : ends.low,
        holdsOneOf(crest, 2 * Math.PI) ? 1 : ends.high);
  }

  public Interval tan() {
    return holdsOneOf(Math.PI / 2, Math.PI) ? ALL : monotone(Math::tan);
  }

  /** The angles of the points with this for their {@code y}. */
  public Interval atan2(Interval x) {
    return holds(0) && x.low <= 0 ? of(-Math.PI, Math.PI) : monotone(Math::atan2, x);
  }

  private boolean holdsOneOf(double start, double period) {
    return Math.ceil((low - start) / period) <= Math.floor((high - start) / period);
  }
}
