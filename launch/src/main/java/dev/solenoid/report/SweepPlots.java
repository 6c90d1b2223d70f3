package dev.solenoid.report;

import dev.solenoid.measure.Figures;
import dev.solenoid.problem.Interval;
import dev.solenoid.results.Csv;
import dev.solenoid.results.Sweep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Plots each figure of a sweep against the key with the most values, with a curve for each
 * combination of the other keys.
 */
final class SweepPlots {
  private static final int MOST_PLOTS = 60;
  private static final int MOST_LABELS = 6;
  private static final List<String> COLOURS =
      List.of("#22559c", "#c77700", "#1b8fa8", "#b0305c", "#3f7d20", "#6f4aa8", "#7a5c3e", "#444");

  /** A change by a smaller share of the largest figure of its kind is the solver's error. */
  private static final double LEAST_CHANGE = 1e-7;

  private static final double LOGARITHMIC = 99;

  private final Sweep sweep;
  private final int key;

  /** Each point's place along the axis, from 0 to 1. */
  private final double[] places;

  private final List<Tick> ticks = new ArrayList<>();
  private final Map<String, List<Integer>> curves = new LinkedHashMap<>();

  /** Positive values that span more than this factor get a logarithmic axis. */
  private final double logarithmic;

  SweepPlots(Sweep sweep, double logarithmic) {
    this.sweep = sweep;
    this.logarithmic = logarithmic;
    key =
        IntStream.range(0, sweep.keys().size())
            .boxed()
            .max(Comparator.comparingInt(k -> valuesOf(k).size()))
            .orElseThrow();
    List<String> values = valuesOf(key);
    double[] along = values.stream().allMatch(Csv::isNumber) ? numbers(values) : new double[0];
    double[] fractions = along.length > 0 ? along : inTurn(values);
    Map<String, Double> placeOf = new HashMap<>();
    IntStream.range(0, values.size()).forEach(i -> placeOf.put(values.get(i), fractions[i]));
    places =
        sweep.values().stream()
            .mapToDouble(point -> placeOf.getOrDefault(point.get(key), 0.0))
            .toArray();
    for (int point = 0; point < places.length; point++) {
      curves.computeIfAbsent(others(point), name -> new ArrayList<>()).add(point);
    }
    curves
        .values()
        .forEach(curve -> curve.sort(Comparator.comparingDouble(point -> places[point])));
  }

  private List<String> valuesOf(int k) {
    return sweep.values().stream().map(point -> point.get(k)).distinct().toList();
  }

  private String others(int point) {
    return IntStream.range(0, sweep.keys().size())
        .filter(k -> k != key)
        .mapToObj(k -> sweep.keys().get(k) + " = " + sweep.values().get(point).get(k))
        .collect(Collectors.joining(", "));
  }

  /** The places of numbers, with their ticks; none if they span no range. */
  private double[] numbers(List<String> values) {
    double[] numbers = values.stream().mapToDouble(Double::parseDouble).toArray();
    Interval range = Interval.of(numbers);
    if (!(range.width() > 0 && Double.isFinite(range.width()))) {
      return new double[0];
    }
    if (range.low() <= 0 || range.high() < logarithmic * range.low()) {
      ticks.addAll(Tick.between(range.low(), range.high(), MOST_LABELS));
      return Arrays.stream(numbers).map(x -> (x - range.low()) / range.width()).toArray();
    }
    Interval decades = range.monotone(Math::log10);
    int step = 1 + (int) decades.width() / MOST_LABELS;
    int[] leads = decades.width() < 2 ? new int[] {1, 2, 5} : new int[] {1};
    for (int decade = (int) Math.floor(decades.low()); decade <= decades.high(); decade += step) {
      for (int lead : leads) {
        double place = (decade + Math.log10(lead) - decades.low()) / decades.width();
        if (place >= 0 && place <= 1) {
          ticks.add(new Tick(place, Markup.number(lead * Math.pow(10, decade), 1)));
        }
      }
    }
    return Arrays.stream(numbers)
        .map(x -> (Math.log10(x) - decades.low()) / decades.width())
        .toArray();
  }

  /** Equal steps for values that are no numbers, with their ticks. */
  private double[] inTurn(List<String> values) {
    double[] fractions = new double[values.size()];
    Arrays.setAll(fractions, i -> (i + 0.5) / fractions.length);
    for (int i = 0; i < fractions.length; i += 1 + (fractions.length - 1) / MOST_LABELS) {
      ticks.add(new Tick(fractions[i], values.get(i)));
    }
    return fractions;
  }

  static void write(Markup page, Sweep sweep) {
    SweepPlots plots = new SweepPlots(sweep, LOGARITHMIC);
    Map<String, Double> largest = new HashMap<>();
    sweep
        .names()
        .forEach(
            name -> largest.merge(Figures.kind(name), range(sweep, name).abs().high(), Math::max));
    List<String> changing =
        sweep.names().stream()
            .filter(name -> !name.equals("divergence") && !name.startsWith(Sweep.barOf("")))
            .filter(
                name ->
                    range(sweep, name).width()
                        > LEAST_CHANGE * largest.getOrDefault(Figures.kind(name), 0.0))
            .toList();
    page.raw("<h2>Figures</h2>\n");
    plots.legend(page);
    page.raw("<div class='pair'>");
    changing.stream().limit(MOST_PLOTS).forEach(name -> plots.plot(page, name));
    page.add(
        "</div>\n<p class='note'>Figures that do not change have no plot. {} has {}.</p>\n",
        Sweep.FILE_NAME,
        changing.size() > MOST_PLOTS
            ? "those, and " + (changing.size() - MOST_PLOTS) + " more that do"
            : "them all");
  }

  private static Interval range(Sweep sweep, String name) {
    double[] values = Arrays.stream(sweep.column(name)).filter(Double::isFinite).toArray();
    return values.length == 0 ? Interval.of(0) : Interval.of(values);
  }

  private void legend(Markup page) {
    int curve = 0;
    for (String name : curves.keySet()) {
      if (curves.size() > 1) {
        page.add(
            "<div style='color: {}'>● {}</div>\n", COLOURS.get(curve++ % COLOURS.size()), name);
      }
    }
  }

  void plot(Markup page, String name) {
    double[] values = sweep.column(name);
    double[] bars = sweep.column(Sweep.barOf(name));
    double[] lows = IntStream.range(0, bars.length).mapToDouble(i -> values[i] - bars[i]).toArray();
    double[] highs =
        IntStream.range(0, bars.length).mapToDouble(i -> values[i] + bars[i]).toArray();
    Scale scale = Scale.of(List.of(values, lows, highs));
    scale.open(page, name, ticks, sweep.keys().get(key));
    int curve = 0;
    for (List<Integer> points : curves.values()) {
      String colour = COLOURS.get(curve++ % COLOURS.size());
      StringBuilder line = new StringBuilder();
      boolean joined = false;
      for (int point : points) {
        if (Double.isFinite(values[point])) {
          double x = places[point] * Charts.WIDTH;
          double y = scale.y(values[point]);
          page.add("<circle cx='{}' cy='{}' r='3' fill='{}'/>", x, y, colour);
          if (Double.isFinite(bars[point])) {
            page.add(
                "<path class='error-bar' stroke='{}' d='M{} {}h8m-4 0V{}m-4 0h8'/>",
                colour,
                x - 4,
                scale.y(lows[point]),
                scale.y(highs[point]));
          }
          line.append(new Markup().add(joined ? "L{} {}" : "M{} {}", x, y));
        }
        joined = Double.isFinite(values[point]);
      }
      page.add("<path class='curve' style='stroke: {}' d='{}'/>", colour, line);
    }
    page.raw("</g></svg></figure>\n");
  }
}
