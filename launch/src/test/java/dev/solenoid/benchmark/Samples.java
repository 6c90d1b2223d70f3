package dev.solenoid.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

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
    return median(result -> result.requiredAt(pointer).asDouble());
  }

  private double median(ToDoubleFunction<JsonNode> figure) {
    return median(results.stream().mapToDouble(figure).toArray());
  }

  static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  double secondsBesideSolve() {
    return median(
        run ->
            run.requiredAt("/seconds/total").asDouble()
                - run.requiredAt("/seconds/solve").asDouble());
  }

  /** The median of a summary's set-up plus solve. */
  double seconds() {
    return median(
        run ->
            run.requiredAt("/seconds/setup").asDouble()
                + run.requiredAt("/seconds/solve").asDouble());
  }
}
