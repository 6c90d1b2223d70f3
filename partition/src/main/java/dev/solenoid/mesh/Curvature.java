package dev.solenoid.mesh;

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

  public boolean isCurved(int cell) {
    return shifts(cell) != null;
  }

  /** Not to be changed; null for a straight cell. */
  public double @Nullable [] shifts(int cell) {
    return cell < shifts.length ? shifts[cell] : null;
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
