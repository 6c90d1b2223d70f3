package dev.solenoid.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The results of a sweep.
 *
 * @param keys those that were varied
 * @param values for each point, one for each key
 */
public record Sweep(List<String> keys, List<List<String>> values, List<SweepPoint> points) {
  public static final String FILE_NAME = "sweep.csv";

  private static final List<String> HEADLINES =
      List.of("dissipation", "pressure_drop", "reynolds_number", Measurement.MESH_ERROR);

  /** Those of all figures that any point has. */
  public List<String> names() {
    return points.stream().flatMap(point -> point.figures().keySet().stream()).distinct().toList();
  }

  /** The name of a figure's error bar. */
  public static String barOf(String name) {
    return Figures.UNCERTAINTY + "." + name;
  }

  /** A figure at each point, with NaN where it has none. */
  public double[] column(String name) {
    return points.stream()
        .mapToDouble(point -> point.figures().getOrDefault(name, Double.NaN))
        .toArray();
  }

  public byte[] csv() {
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows(names(), reading -> Double.toString(reading.value()))) {
      text.append(
          row.stream()
              .map(cell -> cell.isEmpty() ? "" : Csv.cell(cell))
              .collect(Collectors.joining(",", "", "\n")));
    }
    return text.toString().getBytes(UTF_8);
  }

  /** A header, and for each point its number, its values and the figures of its whole flow. */
  public List<List<String>> overview(Function<Reading, String> format) {
    List<List<String>> rows = rows(HEADLINES.stream().filter(names()::contains).toList(), format);
    for (int i = 0; i < rows.size(); i++) {
      rows.get(i).add(0, i == 0 ? "point" : Integer.toString(i - 1));
    }
    return rows;
  }

  private List<List<String>> rows(List<String> names, Function<Reading, String> format) {
    List<String> header = new ArrayList<>(keys);
    header.add("converged");
    header.addAll(names);
    List<List<String>> rows = new ArrayList<>(List.of(header));
    for (int i = 0; i < points.size(); i++) {
      List<String> row = new ArrayList<>(values.get(i));
      row.add(Boolean.toString(points.get(i).converged()));
      for (String name : names) {
        double value = points.get(i).figures().getOrDefault(name, Double.NaN);
        double bar = points.get(i).figures().getOrDefault(barOf(name), Double.NaN);
        row.add(Double.isFinite(value) ? format.apply(new Reading(value, bar)) : "");
      }
      rows.add(row);
    }
    return rows;
  }
}
