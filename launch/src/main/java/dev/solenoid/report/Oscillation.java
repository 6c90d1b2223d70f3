package dev.solenoid.report;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Finds the period of a figure that oscillates at the end of its history, from the times at which
 * it crosses the middle of its range. A crossing counts once the figure has gone well beyond.
 */
final class Oscillation {
  /** The share of the half range that counts as well beyond. */
  private static final double MARGIN = 0.3;

  /** How far the last periods may differ. */
  private static final double AGREEMENT = 0.03;

  private static final int KEPT = 6;

  private final double middle;
  private final double margin;

  /** The last few, upwards and downwards in turn. */
  private final DoubleArrayList crossings = new DoubleArrayList();

  private double lastTime;
  private double lastValue = Double.NaN;
  private double crossing = Double.NaN;
  private double side;

  /** Takes the range of the later part of the history. */
  Oscillation(double least, double greatest) {
    middle = (least + greatest) / 2;
    margin = MARGIN * (greatest - least) / 2;
  }

  void add(double time, double value) {
    double above = value - middle;
    if (above < 0 != lastValue < 0 && Double.isFinite(above + lastValue)) {
      crossing = lastTime + (time - lastTime) * lastValue / (lastValue - above);
    }
    if (Math.abs(above) > margin && Math.signum(above) != side) {
      side = Math.signum(above);
      if (!Double.isNaN(crossing)) {
        crossings.add(crossing);
        crossings.removeElements(0, Math.max(0, crossings.size() - KEPT));
      }
    }
    lastTime = time;
    lastValue = above;
  }

  OptionalDouble period() {
    double[] periods =
        IntStream.range(2, crossings.size())
            .mapToDouble(i -> crossings.getDouble(i) - crossings.getDouble(i - 2))
            .toArray();
    if (periods.length < 2) {
      return OptionalDouble.empty();
    }
    double period = (periods[periods.length - 1] + periods[periods.length - 2]) / 2;
    boolean isRegular =
        Arrays.stream(periods)
            .skip(periods.length > 2 ? 1 : 0)
            .allMatch(each -> Math.abs(each - period) <= AGREEMENT * period);
    boolean goesOn = lastTime - crossings.getDouble(crossings.size() - 1) < 1.5 * period;
    return isRegular && goesOn ? OptionalDouble.of(period) : OptionalDouble.empty();
  }
}
