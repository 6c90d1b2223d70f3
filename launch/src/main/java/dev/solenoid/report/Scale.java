package dev.solenoid.report;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * The vertical axis of a plot.
 *
 * @param offset is taken from all values, where they share so many digits that labels would not fit
 */
record Scale(double offset, double low, double high) {
  /** A smaller variation, beside the values themselves, is round-off and is drawn flat. */
  private static final double LEAST_VARIATION = 1e-11;

  private static final double HEIGHT = Charts.HEIGHT;

  static Scale of(List<double[]> curves) {
    DoubleSummaryStatistics range =
        curves.stream()
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .summaryStatistics();
    double size = Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
    double spread = range.getMax() - range.getMin();
    if (spread <= LEAST_VARIATION * size || spread < Double.MIN_NORMAL) {
      double margin = size < Double.MIN_NORMAL ? 1 : size / 10;
      return new Scale(0, range.getMin() - margin, range.getMax() + margin);
    }
    double offset = offset(range.getMin(), range.getMax());
    return new Scale(
        offset, range.getMin() - offset - spread / 20, range.getMax() - offset + spread / 20);
  }

  /** What to take from a range's values; zero unless they share many digits. */
  static double offset(double least, double greatest) {
    double spread = greatest - least;
    double unit = Math.pow(10, Math.ceil(Math.log10(spread)));
    return Math.max(-least, greatest) > 1000 * spread ? Math.rint(least / unit) * unit : 0;
  }

  double y(double value) {
    return HEIGHT * (high - (value - offset)) / (high - low);
  }

  /** Starts a figure with this axis, and a horizontal one with some ticks and a name. */
  void open(Markup page, String quantity, List<Tick> ticks, String along) {
    Charts.open(page, title(quantity, offset), Charts.TOP + HEIGHT + 42);
    for (Tick tick : Tick.between(low, high, 7)) {
      double y = HEIGHT * (1 - tick.fraction());
      page.line("grid", 0, y, Charts.WIDTH, y);
      page.label(-7, y + 4, "end", tick.label());
    }
    for (Tick tick : ticks) {
      double x = tick.fraction() * Charts.WIDTH;
      page.line("axis", x, HEIGHT, x, HEIGHT + 4);
      page.label(x, HEIGHT + 17, "middle", tick.label());
    }
    page.line("axis", 0, HEIGHT, Charts.WIDTH, HEIGHT);
    page.label(Charts.WIDTH / 2, HEIGHT + 35, "middle", along);
  }

  static String title(String quantity, double offset) {
    return offset == 0
        ? quantity
        : quantity + (offset > 0 ? " − " : " + ") + Markup.number(Math.abs(offset), 14);
  }
}
