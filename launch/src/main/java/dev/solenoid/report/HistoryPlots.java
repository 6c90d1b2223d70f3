package dev.solenoid.report;

import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.ScalarFigures;
import dev.solenoid.results.History;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The plots of the main figures against the time, each with its period if it oscillates. */
final class HistoryPlots {
  /** The kinds of figure that are plotted, in their order, after those of any scalars. */
  private static final List<String> KINDS =
      List.of("pressure_drop", "flux", "force", "pressure", "velocity", "dissipation");

  private static final int MOST_PLOTS = 40;
  private static final int MOST_READ = 400;

  /**
   * A figure that varies by less, beside the greatest of its kind, shows only the solver's error.
   */
  private static final double FLAT = 1e-7;

  /** A swing that is less, beside the whole history's, is no oscillation. */
  private static final double FAINT = 1e-3;

  private static final int COLUMNS = (int) Charts.WIDTH;

  /**
   * The start of a flow may be an impulse, so this share of the time does not count for the axis.
   */
  private static final double START = 0.01;

  private HistoryPlots() {}

  /** One figure, with its extremes within each pixel's width. */
  private static final class Plot {
    final String name;
    final int column;

    /** For each pixel: the time and the value of its least, and of its greatest. */
    final double[][] pixels = new double[COLUMNS + 1][];

    final DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics later = new DoubleSummaryStatistics();

    Plot(String name, int column) {
      this.name = name;
      this.column = column;
    }

    void add(double share, double value) {
      if (Double.isNaN(value)) {
        return;
      }
      int at = Math.min(COLUMNS, (int) (share * COLUMNS));
      double[] own = pixels[at] == null ? new double[] {share, value, share, value} : pixels[at];
      if (value < own[1]) {
        own[0] = share;
        own[1] = value;
      } else if (value > own[3]) {
        own[2] = share;
        own[3] = value;
      }
      pixels[at] = own;
      if (share >= START) {
        range.accept(value);
      }
      if (share >= 0.5) {
        later.accept(value);
      }
    }

    double size() {
      return range.getCount() == 0
          ? 0
          : Math.max(Math.abs(range.getMin()), Math.abs(range.getMax()));
    }

    double swing() {
      return range.getMax() - range.getMin();
    }
  }

  static void write(Markup page, History history, double end) {
    List<String> names = history.names();
    List<String> kinds =
        Stream.concat(
                names.stream()
                    .filter(
                        name ->
                            name.startsWith(ScalarFigures.KEY + ".")
                                && !name.endsWith(Measurement.MESH_ERROR))
                    .map(Figures::kind)
                    .distinct(),
                KINDS.stream())
            .toList();
    List<Plot> plots =
        IntStream.range(0, names.size())
            .filter(
                i ->
                    kinds.contains(Figures.kind(names.get(i)))
                        && !names.get(i).startsWith("errors.")
                        && !names.get(i).matches("scalars\\.\\w+\\.(min|max|boundaries.*\\.mean)"))
            .boxed()
            .sorted(Comparator.comparingInt(i -> kinds.indexOf(Figures.kind(names.get(i)))))
            .limit(MOST_READ)
            .map(i -> new Plot(names.get(i), 1 + i))
            .toList();
    history.forEachRow(row -> plots.forEach(plot -> plot.add(row[0] / end, row[plot.column])));
    Map<String, Double> sizes = new HashMap<>();
    plots.forEach(plot -> sizes.merge(Figures.kind(plot.name), plot.size(), Math::max));
    Map<Plot, Oscillation> shown = new LinkedHashMap<>();
    plots.stream()
        .filter(
            plot ->
                plot.name.equals("dissipation")
                    || plot.swing() > FLAT * sizes.getOrDefault(Figures.kind(plot.name), 0.0))
        .limit(MOST_PLOTS)
        .forEach(
            plot -> shown.put(plot, new Oscillation(plot.later.getMin(), plot.later.getMax())));
    history.forEachRow(
        row -> shown.forEach((plot, swings) -> swings.add(row[0], row[plot.column])));
    page.raw("<h2>Histories</h2>\n<div class='pair'>");
    shown.forEach(
        (plot, swings) -> {
          boolean isFaint = plot.later.getMax() - plot.later.getMin() <= FAINT * plot.swing();
          draw(page, plot, isFaint ? OptionalDouble.empty() : swings.period(), end);
        });
    page.add("</div>\n<p class='note'>{} has every figure at every step.</p>\n", History.FILE_NAME);
  }

  private static void draw(Markup page, Plot plot, OptionalDouble period, double end) {
    Scale scale = Scale.of(List.of(new double[] {plot.range.getMin(), plot.range.getMax()}));
    scale.open(page, plot.name, Tick.between(0, end, 7), "t");
    page.raw("<polyline class='curve' points='");
    for (double[] pixel : plot.pixels) {
      for (int k = 0; pixel != null && k < (pixel[0] == pixel[2] ? 1 : 2); k++) {
        int at = (k == 0) == (pixel[0] <= pixel[2]) ? 0 : 2;
        page.add(
            "{},{} ",
            Charts.WIDTH * pixel[at],
            Math.max(0, Math.min(Charts.HEIGHT, scale.y(pixel[at + 1]))));
      }
    }
    page.raw("'/></g></svg>");
    period.ifPresent(
        length ->
            page.add(
                "<figcaption>It oscillates with a period of {}, which is a frequency of {}.</figcaption>",
                Markup.number(length, 4),
                Markup.number(1 / length, 4)));
    page.raw("</figure>\n");
  }
}
