package dev.solenoid.time;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the kinks and jumps of some {@link Signals}, whether they come from a table, a formula or a
 * caller's function. Over a span {@code h}, the second difference of smooth data falls as {@code
 * h^2}, that across a kink as {@code h}, and that across a jump not at all. So it is followed by
 * bisection, for as long as it falls no faster than at a kink. Nothing here is collective.
 */
final class Breaks {
  /** Breaks are found to this share of the run's time. */
  private static final double PRECISION = 1e-10;

  /** The data are looked at so many times in a run at the least, however long the steps. */
  private static final int LOOKS = 2000;

  /** A smaller change, in shares of the scale, is no jump. */
  private static final double LEAST_JUMP = 1e-5;

  /** The most gaps that either side of a jump may take. */
  private static final int WIDEST_JUMP = 64;

  /** A step resolves its data if they stay so near to a parabola. */
  private static final double MOST_DETOUR = 0.05;

  private static final double[] BEND = {1, -2, 1};
  private static final double[] FOURTH = {1, -4, 6, -4, 1};
  private static final double[] CHANGE = {1, -1};

  private final Signals signals;
  private final double end;

  /**
   * A kink or a jump.
   *
   * @param gap how far before and after its time the data are those of either side; zero for a kink
   */
  record Break(double time, double gap) {
    boolean isJump() {
      return gap > 0;
    }
  }

  Breaks(Signals signals, double end) {
    this.signals = signals;
    this.end = end;
  }

  /** Times that are closer than this count as one. */
  double gap() {
    return 4 * PRECISION * end;
  }

  /** The start, which is a jump if the data switch on just after it. */
  Break atStart() {
    return new Break(0, gapAt(0));
  }

  /** The {@link Break#gap}. Across a jump, the data change no more over a wider span. */
  private double gapAt(double time) {
    double change = changeAround(time, gap());
    if (change <= LEAST_JUMP || 2 * change <= changeAround(time, 4 * gap())) {
      return 0;
    }
    // A rise that is only just too steep to resolve has tails.
    double wide = gap();
    while (wide < WIDEST_JUMP * gap()
        && Math.max(bendAround(time - 2 * wide, wide), bendAround(time + 2 * wide, wide))
            > LEAST_JUMP * LEAST_JUMP) {
      wide *= 2;
    }
    return wide;
  }

  /** Zero where that would reach beyond the run. */
  private double bendAround(double time, double reach) {
    return time < reach || time + reach > end
        ? 0
        : signals.measure(
            BEND, signals.at(time - reach), signals.at(time), signals.at(time + reach));
  }

  /**
   * Whether a kink moves the data far, or stands alone within a step; one of noise does neither.
   * The fourth difference leaves out the smooth bend, and then has a lone kink's slope over any
   * span.
   */
  private boolean lasts(double time, double step) {
    double reach = Math.min(step / 2, Math.min(time, end - time));
    double own = slopeOfKink(time, Math.min(reach, WIDEST_JUMP * gap()));
    return bendAround(time, reach) > MOST_DETOUR
        || DoubleStream.of(reach, reach / 2, reach / 4)
            .allMatch(span -> Math.abs(slopeOfKink(time, span) - own) < own / 5);
  }

  private double slopeOfKink(double time, double reach) {
    double[][] five =
        IntStream.rangeClosed(-2, 2)
            .mapToObj(i -> signals.at(time + i * reach / 2))
            .toArray(double[][]::new);
    return signals.measure(FOURTH, five) / reach;
  }

  private double changeAround(double time, double reach) {
    return signals.measure(
        CHANGE, signals.at(Math.max(0, time - reach)), signals.at(Math.min(end, time + reach)));
  }

  /** The greatest change of the data over a step of some length, in shares of their scale. */
  double greatestChange(double step) {
    return Arrays.stream(Signals.spread(Math.max(0, end - step)))
        .map(
            time ->
                signals.measure(CHANGE, signals.at(time), signals.at(Math.min(end, time + step))))
        .max()
        .orElse(0);
  }

  /**
   * The first break between two times.
   *
   * @param least the least change of slope that counts, over a step and in shares of the scale
   */
  Optional<Break> first(double from, double to, double least, double step) {
    if (signals.isEmpty() || !(to - from > gap())) {
      return Optional.empty();
    }
    int count = looks(from, to);
    double spacing = (to - from) / count;
    double[][] near = {signals.at(from), signals.at(from), signals.at(from + spacing)};
    for (int i = 1; i < count; i++) {
      near =
          new double[][] {
            near[1], near[2], signals.at(i + 1 == count ? to : from + (i + 1) * spacing)
          };
      Optional<Break> found = follow(from + i * spacing, spacing, near, least, step);
      if (found.isPresent()) {
        return first(
                from + (i - 1) * spacing,
                found.get().time() - Math.max(gap(), found.get().gap()),
                least,
                step)
            .or(() -> found);
      }
    }
    return Optional.empty();
  }

  private int looks(double from, double to) {
    return (int) Math.max(4, Math.ceil(LOOKS * (to - from) / end));
  }

  /** Takes the samples at a time, and at some distance before and after. */
  private Optional<Break> follow(
      double time, double distance, double[][] samples, double least, double step) {
    double middle = time;
    double reach = distance;
    double[][] three = samples;
    // In the middle half of the span, a kink shows with at least half its strength.
    while (2 * signals.measure(BEND, three) * step > least * reach) {
      if (reach <= PRECISION * end) {
        double found = plainest(middle - reach, middle + reach);
        return Optional.of(new Break(found, gapAt(found)))
            .filter(it -> it.isJump() || lasts(found, step));
      }
      reach /= 2;
      double[][] five = {
        three[0], signals.at(middle - reach), three[1], signals.at(middle + reach), three[2]
      };
      int best = 1;
      for (int first : new int[] {0, 2}) {
        best = bend(five, first) > bend(five, best) ? first : best;
      }
      middle += (best - 1) * reach;
      three = Arrays.copyOfRange(five, best, best + 3);
    }
    return Optional.empty();
  }

  private double bend(double[][] five, int first) {
    return signals.measure(BEND, Arrays.copyOfRange(five, first, first + 3));
  }

  /** The number with the fewest digits in about a range: that is what the user wrote. */
  private double plainest(double from, double to) {
    double slack = (to - from) / 4;
    if (end <= to + slack) {
      return end;
    }
    BigDecimal middle = BigDecimal.valueOf((from + to) / 2);
    for (int digits = 1; ; digits++) {
      double rounded = middle.round(new MathContext(digits)).doubleValue();
      if (from - slack <= rounded && rounded <= to + slack) {
        return rounded;
      }
    }
  }

  /** Whether the data do more between two times than a step could see, as a short pulse does. */
  boolean hides(double from, double to) {
    if (signals.isEmpty()) {
      return false;
    }
    double[] times = {from, (from + to) / 2, to};
    double[][] ends = {signals.at(times[0]), signals.at(times[1]), signals.at(times[2])};
    int count = looks(from, to) | 1;
    for (int i = 1; i < count; i++) {
      double time = from + i * (to - from) / count;
      double[] weights = Arrays.copyOf(Stencil.values(times, time), 4);
      weights[3] = -1;
      if (signals.measure(weights, ends[0], ends[1], ends[2], signals.at(time)) > MOST_DETOUR) {
        return true;
      }
    }
    return false;
  }
}
