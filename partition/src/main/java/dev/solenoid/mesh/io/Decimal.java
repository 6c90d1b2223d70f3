package dev.solenoid.mesh.io;

import java.nio.charset.StandardCharsets;

/** Parses a decimal number from bytes, correctly rounded. */
final class Decimal {
  private static final long LARGEST_EXACT = 1L << 53;
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private Decimal() {}

  /** NaN if the first bytes, at least one, are no number. */
  static double parse(byte[] token, int length) {
    double value = plain(token, length);
    return Double.isNaN(value) ? any(token, length) : value;
  }

  static int signLength(byte[] token) {
    return token[0] == '-' || token[0] == '+' ? 1 : 0;
  }

  /** One exact division where the digits and the power of ten are both doubles; otherwise NaN. */
  private static double plain(byte[] token, int length) {
    long digits = 0;
    int point = -1;
    int first = signLength(token);
    for (int i = first; i < length; i++) {
      int digit = token[i] - '0';
      if (digit >= 0 && digit <= 9 && digits <= LARGEST_EXACT) {
        digits = 10 * digits + digit;
      } else if (token[i] == '.' && point < 0 && i > first) {
        point = i;
      } else {
        return Double.NaN;
      }
    }
    int decimals = point < 0 ? 0 : length - 1 - point;
    if (length == first || digits > LARGEST_EXACT || decimals >= POWERS_OF_TEN.length) {
      return Double.NaN;
    }
    return (token[0] == '-' ? -1 : 1) * (digits / POWERS_OF_TEN[decimals]);
  }

  private static double any(byte[] token, int length) {
    // Java would also take hexadecimal numbers and type suffixes.
    for (int i = 0; i < length; i++) {
      if (token[i] > '9' && token[i] != 'e' && token[i] != 'E') {
        return Double.NaN;
      }
    }
    try {
      return Double.parseDouble(new String(token, 0, length, StandardCharsets.ISO_8859_1));
    } catch (NumberFormatException notNumeric) {
      return Double.NaN;
    }
  }
}
