package dev.solenoid.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The results of one measurement, repeated. */
final class Samples {
  private final List<JsonNode> results = new ArrayList<>();

  void add(JsonNode result) {
    results.add(result);
  }

  boolean isEmpty() {
    return results.isEmpty();
  }

  double median(String pointer) {
    return median(sums(pointer));
  }

  static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** For each run, the sum of some figures. */
  double[] sums(String... pointers) {
    return results.stream()
        .mapToDouble(
            run ->
                Stream.of(pointers)
                    .mapToDouble(pointer -> run.requiredAt(pointer).asDouble())
                    .sum())
        .toArray();
  }

  /** That of the medians, and its range over the rounds. */
  static String ratio(double[] ours, double[] theirs) {
    DoubleSummaryStatistics range =
        IntStream.range(0, ours.length).mapToDouble(i -> ours[i] / theirs[i]).summaryStatistics();
    return String.format(
        Locale.ROOT,
        "%.2f (%.2f to %.2f)",
        median(ours) / median(theirs),
        range.getMin(),
        range.getMax());
  }

  /** The {@link #ratio} of a figure to that of the runs that took turns with these. */
  String over(Samples others, String pointer) {
    return ratio(sums(pointer), others.sums(pointer));
  }

  double[] secondsBesideSolve() {
    double[] seconds = sums("/seconds/total");
    double[] solves = sums("/seconds/solve");
    Arrays.setAll(seconds, run -> seconds[run] - solves[run]);
    return seconds;
  }

  /** For each summary, its set-up plus its solve. */
  double[] seconds() {
    return sums("/seconds/setup", "/seconds/solve");
  }
}
