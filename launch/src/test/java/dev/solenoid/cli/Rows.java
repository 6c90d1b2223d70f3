package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** The columns of a run's {@code history.csv}. */
record Rows(List<String> names, List<double[]> rows) {
  static Rows of(Path folder) throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve("history.csv"));
    return new Rows(
        List.of(lines.get(0).split(",", -1)),
        lines.stream()
            .skip(1)
            .map(
                line ->
                    Arrays.stream(line.split(",", -1))
                        .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                        .toArray())
            .toList());
  }

  double[] column(String name) {
    int index = names.indexOf(name);
    assertTrue(index >= 0, name + " among " + names);
    return rows.stream().mapToDouble(row -> row[index]).toArray();
  }

  /** The greatest distance of a column from a function of the time, from some time on. */
  double distance(String name, double from, DoubleUnaryOperator exact) {
    double[] times = column("t");
    double[] values = column(name);
    return IntStream.range(0, times.length)
        .filter(i -> times[i] >= from)
        .mapToDouble(i -> Math.abs(values[i] - exact.applyAsDouble(times[i])))
        .max()
        .orElseThrow();
  }

  static double statistic(JsonNode summary, String figure, String key) {
    return summary.required("statistics").required(figure).required(key).asDouble();
  }
}
