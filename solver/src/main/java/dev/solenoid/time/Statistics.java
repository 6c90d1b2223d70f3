package dev.solenoid.time;

import dev.solenoid.fault.Wording;
import dev.solenoid.measure.Figure;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * The least, the greatest and the mean of some figures from a time on, interpolated between the
 * steps. Times at which a figure has no value do not count. Nothing but {@link #keep} is
 * collective.
 */
public final class Statistics {
  /** The key of their group of figures. */
  public static final String KEY = "statistics";

  private final List<String> names;
  private final double from;
  private final Trace trace;

  // By figure: an extreme and its time; and the integral, and the time that it covers.
  private final double[][] least;
  private final double[][] greatest;
  private final double[][] sums;

  public Statistics(List<String> names, double from) {
    this.names = names;
    this.from = from;
    trace = new Trace(from);
    least = new double[2][names.size()];
    greatest = new double[2][names.size()];
    sums = new double[2][names.size()];
    Arrays.fill(least[0], Double.POSITIVE_INFINITY);
    Arrays.fill(greatest[0], Double.NEGATIVE_INFINITY);
  }

  /** Takes the figures in the order of their names, with NaN for those that have no value. */
  public void add(Stepper.Moment moment, double[] values) {
    trace.add(moment, values);
    if (moment.time() < from) {
      return;
    }
    double[] atStart = trace.start() == from && from > 0 ? trace.at(from) : null;
    List<double[]> spread = trace.spread(1);
    for (int i = 0; i < values.length; i++) {
      if (atStart != null) {
        observe(i, from, atStart[i]);
      }
      for (double time : trace.turns(i)) {
        observe(i, time, trace.valueAt(i, time));
      }
      observe(i, moment.time(), values[i]);
      double mean = spread.isEmpty() ? 0 : (spread.get(0)[i] + spread.get(1)[i]) / 2;
      mean = Double.isFinite(mean) ? mean : values[i];
      sums[0][i] += Double.isFinite(mean) ? trace.length() * mean : 0;
      sums[1][i] += Double.isFinite(mean) ? trace.length() : 0;
    }
  }

  private void observe(int figure, double time, double value) {
    if (value < least[0][figure]) {
      least[0][figure] = value;
      least[1][figure] = time;
    }
    if (value > greatest[0][figure]) {
      greatest[0][figure] = value;
      greatest[1][figure] = time;
    }
  }

  /** A member of the group {@link #KEY} for each figure that has had a value. */
  public Figures figures() {
    Figures all = new Figures();
    Figures group = all.group(KEY);
    for (int i = 0; i < names.size(); i++) {
      if (sums[1][i] > 0) {
        Figures member = group.member(names.get(i));
        boolean shown = isMain(i);
        String[] keys = {"min", "min_at", "max", "max_at", "mean"};
        double[] values = {
          least[0][i], least[1][i], greatest[0][i], greatest[1][i], sums[0][i] / sums[1][i]
        };
        for (int k = 0; k < keys.length; k++) {
          Figure figure = Figure.of(keys[k], values[k]);
          member.add(shown ? figure.in(Table.STATISTICS, keys[k].replace("_at", " at t")) : figure);
        }
      }
    }
    all.remark(
        Table.STATISTICS,
        "From t = "
            + Wording.number(from)
            + " to the end. summary.json has them for every figure.");
    return all;
  }

  private boolean isMain(int figure) {
    return least[0][figure] < greatest[0][figure]
        && Set.of("pressure_drop", "force", "flux").contains(Figures.kind(names.get(figure)));
  }

  /** Stores them, or takes them up. Collective. */
  public void keep(Ledger ledger) {
    trace.keep(ledger, names.size(), ledger::numbers);
    for (double[][] pair : List.of(least, greatest, sums)) {
      Arrays.setAll(pair, i -> ledger.numbers(pair[i]));
    }
  }
}
