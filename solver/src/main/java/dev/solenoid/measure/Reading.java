package dev.solenoid.measure;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.function.BiFunction;

/**
 * A number as it is shown.
 *
 * @param bar its absolute error bar; infinite if its true value is, and NaN if it has none
 */
public record Reading(double value, double bar) {
  // Numbers between these powers of ten are written without an exponent.
  private static final int LEAST_PLAIN = -2;
  private static final int MOST_PLAIN = 5;

  private static final MathContext BAR_DIGITS = new MathContext(2, RoundingMode.UP);
  private static final int UNBOUNDED_DIGITS = 3;

  /**
   * Such as {@code 2.76 +- 0.12}, with the digits that count. The bar is rounded up.
   *
   * @param plain writes a number without a bar, to so many digits
   */
  public String text(int mostDigits, BiFunction<Double, Integer, String> plain) {
    if (Double.isNaN(bar) || !Double.isFinite(value)) {
      return plain.apply(value, mostDigits);
    }
    if (bar == 0 || Double.isInfinite(bar)) {
      return bar == 0
          ? plain.apply(value, mostDigits) + " +- 0"
          : plain.apply(value, UNBOUNDED_DIGITS) + " +- inf";
    }
    BigDecimal rounded = BigDecimal.valueOf(bar).round(BAR_DIGITS);
    int exponent = Math.max(exponent(BigDecimal.valueOf(value)), exponent(rounded));
    int decimals = Math.min(1 - exponent(rounded), mostDigits - 1 - exponent);
    int shift = exponent < LEAST_PLAIN || exponent > MOST_PLAIN || decimals < 0 ? exponent : 0;
    String suffix = shift == 0 ? "" : String.format(Locale.ROOT, "e%+03d", shift);
    return digits(BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN), shift)
        + suffix
        + " +- "
        + digits(rounded.setScale(decimals, RoundingMode.UP), shift)
        + suffix;
  }

  private static int exponent(BigDecimal number) {
    return number.signum() == 0 ? Integer.MIN_VALUE : number.precision() - number.scale() - 1;
  }

  private static String digits(BigDecimal number, int shift) {
    return number.scaleByPowerOfTen(-shift).toPlainString();
  }
}
