package dev.solenoid.scaling;

import java.awt.BasicStroke;
import java.awt.Color;
import java.io.IOException;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.NumberTickUnit;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** Draws a figure of each variant against the number of ranks. */
final class Plots {
  private static final int WIDTH = 640;
  private static final int HEIGHT = 400;
  // Okabe and Ito's colours, which colour-blind readers can tell apart.
  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000
  };

  private Plots() {}

  /** A PNG image, or nothing if no row has the figure. */
  static Optional<byte[]> draw(String label, List<Row> rows, Function<Row, Optional<Double>> figure)
      throws IOException {
    Map<String, XYSeries> series = new LinkedHashMap<>();
    for (Row row : rows) {
      figure
          .apply(row)
          .ifPresent(
              value ->
                  series
                      .computeIfAbsent(row.point().variant(), XYSeries::new)
                      .add(row.point().ranks(), value));
    }
    if (series.isEmpty()) {
      return Optional.empty();
    }
    XYSeriesCollection data = new XYSeriesCollection();
    series.values().forEach(data::addSeries);
    XYLineAndShapeRenderer lines = new XYLineAndShapeRenderer();
    for (int i = 0; i < series.size(); i++) {
      lines.setSeriesPaint(i, new Color(COLOURS[i % COLOURS.length]));
      lines.setSeriesStroke(i, new BasicStroke(2));
    }
    NumberAxis values = new NumberAxis(label);
    values.setNumberFormatOverride(plainNumbers());
    XYPlot plot = new XYPlot(data, rankAxis(data), values, lines);
    JFreeChart chart = new JFreeChart(plot);
    chart.setBackgroundPaint(Color.WHITE);
    return Optional.of(ChartUtils.encodeAsPNG(chart.createBufferedImage(WIDTH, HEIGHT)));
  }

  private static LogAxis rankAxis(XYSeriesCollection data) {
    LogAxis axis = new LogAxis("ranks");
    axis.setBase(2);
    axis.setTickUnit(new NumberTickUnit(1));
    axis.setMinorTickMarksVisible(false);
    axis.setNumberFormatOverride(plainNumbers());
    axis.setRange(data.getDomainLowerBound(false) / 1.2, data.getDomainUpperBound(false) * 1.2);
    return axis;
  }

  private static DecimalFormat plainNumbers() {
    return new DecimalFormat("0.##", DecimalFormatSymbols.getInstance(Locale.ROOT));
  }
}
