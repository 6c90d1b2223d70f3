package dev.solenoid.measure;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A measured number, vector or matrix.
 *
 * @param key the last part of its name
 * @param rows its numbers. A number or a vector has one row, and a figure without a value none.
 * @param table where it is shown; null for nowhere
 * @param heading what the table calls it
 * @param labels what the table calls the entries of a list, or a matrix's rows and columns
 */
public record Figure(
    String key,
    Shape shape,
    double[][] rows,
    @Nullable Table table,
    String heading,
    List<String> labels) {
  static final List<String> AXES = List.of("x", "y", "z");

  /** How the numbers are laid out and named. */
  public enum Shape {
    NUMBER,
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
      return this == NUMBER || this == NUMBERS;
    }
  }

  public static Figure of(String key, double value) {
    return of(key, Shape.NUMBER, value);
  }

  public static Figure of(String key, double[] vector) {
    return of(key, Shape.VECTOR, vector);
  }

  static Figure of(String key, Shape shape, double... row) {
    return new Figure(key, shape, new double[][] {row}, null, key, List.of());
  }

  /** One of the shapes that are lists. */
  public static Figure list(String key, Shape shape, double[][] rows, List<String> labels) {
    return new Figure(key, shape, rows, null, key, labels);
  }

  /** The same figure, shown in a table. */
  public Figure in(Table where, String calledThere) {
    return new Figure(key, shape, rows, where, calledThere, labels);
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
