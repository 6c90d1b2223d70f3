package dev.solenoid.study;

import dev.solenoid.measure.Reading;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * How a mesh was refined towards a target.
 *
 * @param reached whether the last round's error bars meet it
 * @param history one entry for each mesh, from the first
 */
public record Rounds(double target, boolean reached, List<Entry> history) {
  /**
   * One mesh.
   *
   * @param error the greatest of the chosen figures' bars, over its size; NaN without bars
   * @param figures the chosen numbers, by name. Only some rounds have bars.
   */
  public record Entry(
      long cells,
      long unknowns,
      int iterations,
      double meshError,
      double error,
      Map<String, Reading> figures) {
    /** The values or the bars, by name. */
    public Map<String, Double> numbers(ToDoubleFunction<Reading> part) {
      Map<String, Double> numbers = new LinkedHashMap<>();
      figures.forEach((name, reading) -> numbers.put(name, part.applyAsDouble(reading)));
      return numbers;
    }
  }
}
