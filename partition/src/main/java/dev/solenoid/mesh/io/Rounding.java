package dev.solenoid.mesh.io;

import java.util.Arrays;

/** Finds how coarsely a file has rounded its coordinates. */
final class Rounding {
  private static final int FEWEST_DIGITS = 5;
  private static final int MOST_DIGITS = 13;

  private Rounding() {}

  /** The unit of the last digit, or of single precision, at the largest coordinate; else 0. */
  static double unit(double[] coordinates) {
    double largest = Arrays.stream(coordinates).map(Math::abs).max().orElse(0);
    for (int digits = FEWEST_DIGITS; digits <= MOST_DIGITS; digits++) {
      int kept = digits;
      if (Arrays.stream(coordinates).allMatch(x -> hasDigits(x, kept))) {
        // Nine digits may be a single-precision number, written out.
        double single = digits == 8 || digits == 9 ? Math.ulp((float) largest) : 0;
        return Math.max(lastDigit(largest, digits), single);
      }
    }
    return Arrays.stream(coordinates).allMatch(x -> (float) x == x) ? Math.ulp((float) largest) : 0;
  }

  private static boolean hasDigits(double x, int digits) {
    double units = x == 0 ? 0 : x / lastDigit(Math.abs(x), digits);
    return Math.abs(units - Math.rint(units)) <= 4 * Math.ulp(units);
  }

  private static double lastDigit(double size, int digits) {
    return Math.pow(10, Math.floor(Math.log10(size)) + 1 - digits);
  }
}
