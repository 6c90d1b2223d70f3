package dev.solenoid.parallel;

/** How values from several ranks become one. {@link #MIN} and {@link #MAX} keep NaN. */
public enum Reduction {
  SUM,
  MIN,
  MAX;

  double apply(double a, double b) {
    return switch (this) {
      case SUM -> a + b;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
    };
  }

  long apply(long a, long b) {
    return switch (this) {
      case SUM -> a + b;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
    };
  }
}
