package dev.solenoid.casefile;

import dev.solenoid.problem.Interval;
import java.util.Arrays;

/**
 * The function that joins a table's rows by straight lines. Two rows of one time make a jump.
 * Beyond the rows it keeps their last value, or else repeats.
 *
 * @param times ascending; with a period, they span exactly that
 * @param period zero if it does not repeat
 */
record Curve(double[] times, double[] values, double period) {
  double first() {
    return times[0];
  }

  double last() {
    return times[times.length - 1];
  }

  /**
   * Takes a period that is about as long as the rows, or longer. A gap leads back to the first row.
   */
  Curve repeating(double newPeriod) {
    int rows = times.length + (first() + newPeriod > last() + 1e-9 * newPeriod ? 1 : 0);
    double[] closedTimes = Arrays.copyOf(times, rows);
    double[] closedValues = Arrays.copyOf(values, rows);
    if (rows > times.length) {
      closedTimes[rows - 1] = first() + newPeriod;
      closedValues[rows - 1] = values[0];
    }
    return new Curve(closedTimes, closedValues, newPeriod);
  }

  double at(double argument) {
    double time =
        period == 0 ? argument : argument - period * Math.floor((argument - first()) / period);
    if (!(time >= first() && time < last())) {
      return Double.isNaN(time) ? time : values[time < first() ? 0 : values.length - 1];
    }
    int low = 0;
    int high = times.length - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (times[middle] <= time) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return values[low]
        + (values[high] - values[low]) * (time - times[low]) / (times[high] - times[low]);
  }

  Expression of(Expression argument) {
    Interval whole =
        Interval.of(
            Arrays.stream(values).min().orElseThrow(), Arrays.stream(values).max().orElseThrow());
    return argument.map(
        this::at, range -> range.low() == range.high() ? Interval.of(at(range.low())) : whole);
  }
}
