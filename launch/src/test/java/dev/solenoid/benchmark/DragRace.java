package dev.solenoid.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.BasicStroke;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogarithmicAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/**
 * The time to an accurate drag on the channel's cylinder, beside OpenFOAM's, each pinned to one
 * core. Neither writes fields or pictures. Our seconds are the whole process. OpenFOAM's are those
 * until its drag has settled, without meshing.
 */
final class DragRace {

  private static final Pattern THEIR_LINE = Pattern.compile("force (\\S+),.* and (\\S+) s");

  /**
   * One contestant's run: a mesh of {@code meshes/} at an order, or OpenFOAM's cells on a quarter
   * circle.
   */
  record Entry(String program, String mesh, int size) {
    boolean isOurs() {
      return !mesh.isEmpty();
    }

    String label() {
      return isOurs() ? "`" + mesh + "`, order " + size : "n = " + size;
    }
  }

  private static final String CURVED = "Solenoid";
  private static final String THEIRS = "OpenFOAM";
  private static final String STRAIGHT = "Solenoid, straight cells";

  /**
   * A flow with its contestants.
   *
   * @param truth the force over the viscosity
   * @param rival the run of OpenFOAM that our first entry is compared with
   */
  record Course(
      double truth,
      double ourViscosity,
      double density,
      double theirViscosity,
      Entry rival,
      List<Entry> entries) {}

  /** docs/performance.md says how its truth was found. */
  static final Course CREEPING =
      new Course(
          2.84410,
          5e-4,
          0,
          10,
          new Entry(THEIRS, "", 24),
          List.of(
              new Entry(CURVED, "channel-curved-coarse", 3),
              new Entry(THEIRS, "", 12),
              new Entry(STRAIGHT, "channel-8k", 2),
              new Entry(CURVED, "channel-curved", 3),
              new Entry(THEIRS, "", 24),
              new Entry(STRAIGHT, "channel-35k", 2),
              new Entry(CURVED, "channel-curved", 4),
              new Entry(THEIRS, "", 36)));

  /** Schaefer and Turek's 3D-1Z, with the drag coefficient of Braack and Richter (2006). */
  static final Course WITH_INERTIA =
      new Course(
          6.185333 * 0.002 * 0.41 / 1e-3,
          1e-3,
          1,
          1e-3,
          new Entry(THEIRS, "", 36),
          List.of(
              new Entry(CURVED, "channel-curved-coarse", 4),
              new Entry(THEIRS, "", 24),
              new Entry(CURVED, "channel-curved", 3),
              new Entry(THEIRS, "", 36)));

  private final Course course;

  private final Contestants pinned = new Contestants("taskset", "--cpu-list", "0");

  DragRace(Course course) throws IOException {
    this.course = course;
  }

  /** Prints a table, and writes its plot. The contestants take turns. */
  void run(int repeats, Path plot) throws IOException, InterruptedException {
    boolean installed = Files.isDirectory(Path.of("/usr/share/openfoam"));
    List<Entry> entries =
        course.entries().stream().filter(entry -> installed || entry.isOurs()).toList();
    double[][] seconds = new double[entries.size()][repeats];
    double[] errors = new double[entries.size()];
    for (int round = 0; round < repeats; round++) {
      for (int i = 0; i < entries.size(); i++) {
        double[] result = entries.get(i).isOurs() ? ours(entries.get(i)) : theirs(entries.get(i));
        errors[i] = 100 * (result[0] / course.truth() - 1);
        seconds[i][round] = result[1];
      }
    }
    System.out.printf("%n| program | run | error in the drag | seconds |%n|---|---|---|---|%n");
    Map<String, XYSeries> series = new LinkedHashMap<>();
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      double median = Samples.median(seconds[i]);
      System.out.printf(
          Locale.ROOT,
          "| %s | %s | %+.3f%% | %.1f (%.1f to %.1f) |%n",
          entry.program(),
          entry.label(),
          errors[i],
          median,
          Arrays.stream(seconds[i]).min().orElseThrow(),
          Arrays.stream(seconds[i]).max().orElseThrow());
      series.computeIfAbsent(entry.program(), XYSeries::new).add(median, Math.abs(errors[i]));
    }
    if (installed) {
      Benchmark.print(
          "%nOur %s over OpenFOAM's %s: %s",
          entries.get(0).label(),
          course.rival().label(),
          Samples.ratio(seconds[0], seconds[entries.indexOf(course.rival())]));
    }
    draw(series.values(), plot);
    System.out.println(
        installed ? "The plot is " + plot : "OpenFOAM is skipped: it needs Debian's openfoam.");
  }

  private double[] ours(Entry entry) throws IOException, InterruptedException {
    long start = System.nanoTime();
    JsonNode summary =
        pinned.solenoid(
            entry.mesh(),
            "--ranks=1",
            "--set=solver.tolerance=1e-4",
            "--order=" + entry.size(),
            "--set=fluid.viscosity=" + course.ourViscosity(),
            "--set=fluid.density=" + course.density());
    double seconds = (System.nanoTime() - start) / 1e9;
    return new double[] {
      summary.requiredAt("/boundaries/cylinder/force/0").asDouble() / course.ourViscosity(), seconds
    };
  }

  private double[] theirs(Entry entry) throws IOException, InterruptedException {
    String line =
        pinned.script(
            "openfoam.py",
            Integer.toString(entry.size()),
            Double.toString(course.theirViscosity()));
    Matcher figures = THEIR_LINE.matcher(line);
    if (!figures.find()) {
      throw new IOException("OpenFOAM's script printed: " + line);
    }
    return new double[] {
      Double.parseDouble(figures.group(1)) / course.theirViscosity(),
      Double.parseDouble(figures.group(2))
    };
  }

  private static void draw(Collection<XYSeries> series, Path file) throws IOException {
    XYSeriesCollection data = new XYSeriesCollection();
    series.forEach(data::addSeries);
    XYLineAndShapeRenderer lines = new XYLineAndShapeRenderer();
    int[] colours = {0x0072b2, 0xd55e00, 0x999999};
    for (int i = 0; i < series.size(); i++) {
      lines.setSeriesPaint(i, new Color(colours[i]));
      lines.setSeriesStroke(i, new BasicStroke(2));
    }
    JFreeChart chart =
        new JFreeChart(
            new XYPlot(data, axis("seconds on one core"), axis("error in the drag, %"), lines));
    chart.setBackgroundPaint(Color.WHITE);
    ChartUtils.saveChartAsPNG(file.toFile(), chart, 640, 400);
  }

  private static LogarithmicAxis axis(String label) {
    LogarithmicAxis axis = new LogarithmicAxis(label);
    axis.setAutoRangeNextLogFlag(true);
    axis.setNumberFormatOverride(
        new DecimalFormat("0.###", DecimalFormatSymbols.getInstance(Locale.ROOT)));
    return axis;
  }
}
