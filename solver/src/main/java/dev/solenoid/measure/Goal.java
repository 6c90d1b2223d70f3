package dev.solenoid.measure;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A number or a vector whose error bar is to get below some share of its size.
 *
 * @param path the keys that lead to its figure
 * @param columns the entries of the figure's row that it has
 * @param size its length, or what stands in for that if it is nearly zero
 */
public record Goal(
    String name, List<String> path, Figure figure, int row, int[] columns, double size) {
  /** Its numbers, by their names. */
  public Map<String, Reading> readings() {
    Map<String, Reading> readings = new LinkedHashMap<>();
    for (int column : columns) {
      readings.put(
          String.join(".", path) + figure.suffix(row, column),
          new Reading(
              figure.rows()[row][column],
              figure.bars() == null ? Double.NaN : figure.bars()[row][column]));
    }
    return readings;
  }

  /** The length of its bars, over its size. NaN if it has none. */
  public double error() {
    return relative(readings().values().stream().mapToDouble(Reading::bar).reduce(0, Math::hypot));
  }

  /**
   * The part of the {@link #error} that the shape of round walls leaves.
   *
   * @param corrections what the second solve's figures were corrected by, by name
   */
  public double ofShape(Comparison comparison, Map<String, Double> corrections) {
    double correction =
        readings().keySet().stream()
            .mapToDouble(each -> corrections.getOrDefault(each, 0.0))
            .reduce(0, Math::hypot);
    return relative(
        comparison.ofShape(
            sensitivity().kind() == Sensitivity.Kind.CONSERVED ? 0 : scale(), correction));
  }

  /** The part of the {@link #error} that is the solver's. */
  public double ofSolver(Comparison comparison) {
    return relative(comparison.ofSolver(scale()));
  }

  /** Its relative error over that of the whole flow, which is large for a small component. */
  public double amplification() {
    return relative(scale());
  }

  /** The error that the cells at its own place suggest, over its size. */
  double local() {
    return relative(sensitivity().local());
  }

  Sensitivity sensitivity() {
    return Objects.requireNonNull(figure.sensitivity());
  }

  private double scale() {
    return figure.size(row, columns[0]);
  }

  private double relative(double error) {
    return error == 0 ? 0 : error / size;
  }
}
