package dev.solenoid.measure;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A measured number, vector or matrix.
 *
 * @param key the last part of its name
 * @param rows its numbers. A number or a vector has one row, and a figure without a value none.
 * @param table where it is shown; null for nowhere
 * @param heading what the table calls it
 * @param labels what the table calls the entries of a list, or a matrix's rows and columns
 * @param sensitivity null for a figure that takes no error bar
 * @param bars an absolute error bar for each number, or null. It is infinite where the true value
 *     is, and NaN where it is not known.
 */
public record Figure(
    String key,
    Shape shape,
    double[][] rows,
    @Nullable Table table,
    String heading,
    List<String> labels,
    @Nullable Sensitivity sensitivity,
    double @Nullable [][] bars) {
  static final List<String> AXES = List.of("x", "y", "z");

  /** How the numbers are laid out and named. */
  public enum Shape {
    NUMBER,
    /** A whole number. */
    COUNT,
    VECTOR,
    /** Three components, of which a table shows only the last. */
    PLANAR_TORQUE,
    NUMBERS,
    VECTORS,
    MATRIX;

    /** Whether it has an entry for each row. */
    public boolean isList() {
      return this == NUMBERS || this == VECTORS || this == MATRIX;
    }

    /** Whether a row is one number, and no array. */
    public boolean hasPlainRows() {
      return this == NUMBER || this == COUNT || this == NUMBERS;
    }
  }

  public static Figure of(String key, double value) {
    return of(key, Shape.NUMBER, value);
  }

  /** One that takes no error bar. */
  public static Figure ofCount(String key, long count) {
    return of(key, Shape.COUNT, (double) count).withoutBar();
  }

  public static Figure of(String key, double[] vector) {
    return of(key, Shape.VECTOR, vector);
  }

  static Figure of(String key, Shape shape, double... row) {
    return list(key, shape, new double[][] {row}, List.of());
  }

  /** One of the shapes that are lists. */
  public static Figure list(String key, Shape shape, double[][] rows, List<String> labels) {
    return new Figure(key, shape, rows, null, key, labels, Sensitivity.OWN_SIZE, null);
  }

  /** The same figure, shown in a table. */
  public Figure in(Table where, String calledThere) {
    return new Figure(key, shape, rows, where, calledThere, labels, sensitivity, bars);
  }

  /** The same figure, whose error is no share of its own size. */
  public Figure with(Sensitivity other) {
    return new Figure(key, shape, rows, table, heading, labels, other, bars);
  }

  /** The same figure, which describes the computation and not the flow, and so takes no bar. */
  public Figure withoutBar() {
    return new Figure(key, shape, rows, table, heading, labels, null, null);
  }

  Figure withBars(double[][] newBars) {
    return new Figure(key, shape, rows, table, heading, labels, sensitivity, newBars);
  }

  /** The same figure plus a multiple of another, if that has as many rows. */
  Figure plus(double factor, Figure other) {
    double[][] sums = new double[rows.length][];
    for (int i = 0; i < sums.length; i++) {
      sums[i] = rows[i].clone();
      for (int j = 0; j < sums[i].length && other.rows.length == rows.length; j++) {
        sums[i][j] += factor * other.rows[i][j];
      }
    }
    return new Figure(key, shape, sums, table, heading, labels, sensitivity, bars);
  }

  /** One of its numbers, with its bar. */
  public Reading reading(int row, int column) {
    return new Reading(rows[row][column], bars == null ? Double.NaN : bars[row][column]);
  }

  /** The {@link Sensitivity#size} of one of its numbers. */
  double size(int row, int column) {
    double given = Objects.requireNonNull(sensitivity).size();
    if (!Double.isNaN(given)) {
      return given;
    }
    return shape == Shape.MATRIX
        ? Math.sqrt(Math.abs(rows[row][row])) * Math.sqrt(Math.abs(rows[column][column]))
        : Arrays.stream(rows[row]).reduce(0, Math::hypot);
  }

  /** What the name of one of its numbers has after the key. */
  String suffix(int row, int column) {
    return (shape.isList() ? "." + row : "")
        + (shape.hasPlainRows()
            ? ""
            : "." + (shape == Shape.MATRIX ? Integer.toString(column) : AXES.get(column)));
  }

  /** What a table calls one of its columns. */
  String columnHeading(int column) {
    return shape.hasPlainRows()
        ? heading
        : shape == Shape.MATRIX ? labels.get(column) : heading + " " + AXES.get(column);
  }
}
