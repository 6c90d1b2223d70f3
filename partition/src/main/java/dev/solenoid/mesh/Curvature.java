package dev.solenoid.mesh;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How cells depart from the straight ones with the same corners: a polynomial shift, given at the
 * nodes of one {@link LagrangeShape} on each cell's sorted corners. It is zero at the corners, and
 * neighbours agree on their common facet. Most cells have none. Immutable.
 */
public final class Curvature {
  private final LagrangeShape shape;
  private final double[] @Nullable [] shifts;

  /**
   * Keeps the arrays.
   *
   * @param shifts for each cell, {@code dimension} numbers for each node; null for a straight cell
   */
  public Curvature(LagrangeShape shape, double[] @Nullable [] shifts) {
    this.shape = shape;
    this.shifts = shifts;
  }

  /** That of any number of straight cells. */
  public static Curvature none(int dimension) {
    return new Curvature(new LagrangeShape(dimension, 1), new double[0][]);
  }

  /** The same on all ranks; its degree is 1 only if no cell of the whole mesh is curved. */
  public LagrangeShape shape() {
    return shape;
  }

  /** Whether no cell of the whole mesh is curved. */
  public boolean isNone() {
    return shape.degree() == 1;
  }

  public boolean isCurved(int cell) {
    return shifts(cell) != null;
  }

  /** Not to be changed; null for a straight cell. */
  public double @Nullable [] shifts(int cell) {
    return cell < shifts.length ? shifts[cell] : null;
  }

  /** The shift at barycentric coordinates in a cell. */
  public double[] shiftAt(int cell, double[] weights) {
    return combine(cell, shape.values(weights));
  }

  /** The sum of a cell's shifts, each times its value. */
  double[] combine(int cell, double[] values) {
    double[] own = shifts(cell);
    double[] sum = new double[shape.dimension()];
    for (int node = 0; own != null && node < values.length; node++) {
      for (int x = 0; x < sum.length; x++) {
        sum[x] += values[node] * own[node * sum.length + x];
      }
    }
    return sum;
  }

  Curvature scaled(double factor) {
    double[] @Nullable [] scaled = new double[shifts.length][];
    for (int cell = 0; cell < scaled.length; cell++) {
      double[] own = shifts[cell];
      scaled[cell] = own == null ? null : Arrays.stream(own).map(x -> x * factor).toArray();
    }
    return new Curvature(shape, scaled);
  }

  /** The curvature of some of the cells, in a new order. */
  public Curvature select(int[] cells) {
    if (shifts.length == 0) {
      return this;
    }
    double[] @Nullable [] selected = new double[cells.length][];
    for (int i = 0; i < cells.length; i++) {
      selected[i] = shifts[cells[i]];
    }
    return new Curvature(shape, selected);
  }
}
