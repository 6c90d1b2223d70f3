package dev.solenoid.report;

import java.util.ArrayList;
import java.util.List;

/** A round value on an axis, at a fraction of its length. */
record Tick(double fraction, String label) {
  /** At most {@code intervals + 1} ticks, at multiples of 1, 2 or 5 times a power of ten. */
  static List<Tick> between(double low, double high, int intervals) {
    double least = (high - low) / intervals;
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double ratio = least / power / 1.001;
    double step = power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
    double first = Math.ceil(low / step - 0.01);
    List<Tick> ticks = new ArrayList<>();
    for (int i = 0; i <= intervals && (first + i - 0.01) * step <= high; i++) {
      double value = (first + i) * step;
      ticks.add(new Tick((value - low) / (high - low), Markup.number(value, 14)));
    }
    return ticks;
  }

  /** A value of a range, to a hundredth or less of the range's length. */
  static String label(double value, double low, double high) {
    if (!(high > low)) {
      return Markup.number(value, 6);
    }
    double unit = Math.pow(10, Math.floor(Math.log10(high - low)) - 2);
    return Markup.number(Math.rint(value / unit) * unit, 14);
  }
}
