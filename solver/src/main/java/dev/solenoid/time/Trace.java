package dev.solenoid.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Some numbers along the steps: the cubic through their last four values, on the last step, as far
 * as that lies after some time. Nothing but {@link #keep} is collective.
 */
public final class Trace {
  private static final int POINTS = 4;

  private final double from;
  private final List<double[]> samples = new ArrayList<>();
  private double[] times = new double[0];
  private double start;

  public Trace(double from) {
    this.from = from;
  }

  public void add(Stepper.Moment moment, double[] values) {
    start = Math.max(from, times.length == 0 ? 0 : end());
    int kept = moment.isFirst() ? 0 : Math.min(POINTS - 1, times.length);
    samples.subList(kept, samples.size()).clear();
    samples.add(0, values);
    times =
        DoubleStream.concat(DoubleStream.of(moment.time()), Arrays.stream(times, 0, kept))
            .toArray();
  }

  /** The length of the part that counts. */
  public double length() {
    return Math.max(0, end() - start);
  }

  double start() {
    return start;
  }

  double end() {
    return times[0];
  }

  double[] at(double time) {
    return time == end() ? samples.get(0) : Stencil.combine(Stencil.values(times, time), samples);
  }

  double valueAt(int index, double time) {
    double[] weights = Stencil.values(times, time);
    return IntStream.range(0, weights.length)
        .mapToDouble(j -> weights[j] * samples.get(j)[index])
        .sum();
  }

  /** Values whose mean is the cubic's over that part: two Gauss points for each of some pieces. */
  public List<double[]> spread(int pieces) {
    List<double[]> values = new ArrayList<>();
    for (int i = 0; i < 2 * pieces && length() > 0; i++) {
      int piece = i / 2;
      values.add(at(start + length() * (piece + 0.5 + (i % 2 - 0.5) / Math.sqrt(3)) / pieces));
    }
    return values;
  }

  /** The times within that part at which one of the numbers turns, if it is smooth there. */
  double[] turns(int index) {
    if (times.length < POINTS || length() == 0) {
      return new double[0];
    }
    // Newton's divided differences, in the time from the end over the four points' span.
    double span = end() - times[POINTS - 1];
    double[] s = Arrays.stream(times).map(time -> (time - end()) / span).toArray();
    double[] c = samples.stream().mapToDouble(values -> values[index]).toArray();
    for (int level = 1; level < POINTS; level++) {
      for (int j = POINTS - 1; j >= level; j--) {
        c[j] = (c[j] - c[j - 1]) / (s[j] - s[j - level]);
      }
    }
    // Near a jump, the cubic would overshoot.
    if (!(Math.abs(c[3]) < Math.abs(c[2]))) {
      return new double[0];
    }
    double half = c[2] - c[3] * (s[1] + s[2]);
    double constant = c[1] - c[2] * s[1] + c[3] * s[1] * s[2];
    double q = -half - Math.copySign(Math.sqrt(half * half - 3 * c[3] * constant), half);
    return DoubleStream.of(constant / q, q / (3 * c[3]))
        .map(root -> end() + span * root)
        .filter(time -> start < time && time < end())
        .toArray();
  }

  /**
   * Stores it, or takes it up. Collective.
   *
   * @param values does that for a sample, and returns it
   * @param size that of a sample
   */
  public void keep(Ledger ledger, int size, UnaryOperator<double[]> values) {
    times = ledger.numbers(times);
    while (samples.size() < times.length) {
      samples.add(new double[size]);
    }
    samples.replaceAll(values);
  }
}
