package dev.solenoid.linalg;

/**
 * Cholesky elimination and triangular solves on small matrices, four rows at a time so that nearly
 * all the work is in the product kernel. An instance is a workspace for one thread.
 */
public final class Cholesky {
  private static final int STRIP = 4;

  /** A pivot this far below its diagonal entry is round-off: the row depends on earlier ones. */
  private static final double NEGLIGIBLE_PIVOT = 1e-14;

  private final double[] inverse = Storage.doubles(STRIP * STRIP);

  private final double[] diagonal = new double[STRIP];

  /**
   * Factors {@code a = U'U}, leaving {@code U} in the upper triangle, and replaces {@code right}
   * with {@code U'^-1 right}. A row whose pivot is not positive becomes zero in both.
   *
   * @return the number of such rows
   */
  public int eliminate(Dense a, Dense right) {
    int size = a.rows();
    int dropped = 0;
    for (int row = 0; row < size; row += STRIP) {
      int height = Math.min(STRIP, size - row);
      int first = row - row % Dense.ALIGNMENT;
      Dense strip = a.part(row, first, height, size - first);
      Dense rightStrip = right.rowRange(row, height);
      for (int i = 0; i < height; i++) {
        diagonal[i] = a.get(row + i, row + i);
      }
      if (row > 0) {
        Dense multipliers = a.part(0, row, row, height).transposed();
        strip.addProduct(-1, multipliers, a.part(0, first, row, size - first));
        rightStrip.addProduct(-1, multipliers, right.rowRange(0, row));
      }
      dropped += invertFactor(a, row, height);
      Dense factorInverse = new Dense(inverse, 0, height, height, STRIP, 1);
      strip.setProduct(factorInverse, strip);
      rightStrip.setProduct(factorInverse, rightStrip);
    }
    return dropped;
  }

  /**
   * Replaces {@code right} with {@code upper^-1 right}; a zero on the diagonal gives a zero row.
   */
  public void solveUpper(Dense upper, Dense right) {
    int size = upper.rows();
    for (int row = (size - 1) / STRIP * STRIP; row >= 0 && size > 0; row -= STRIP) {
      int height = Math.min(STRIP, size - row);
      int below = size - row - height;
      Dense strip = right.rowRange(row, height);
      if (below > 0) {
        strip.addProduct(
            -1, upper.part(row, row + height, height, below), right.rowRange(row + height, below));
      }
      invertUpper(upper, row, height);
      strip.setProduct(new Dense(inverse, 0, height, height, 1, STRIP), strip);
    }
  }

  /**
   * Puts the inverse of the lower Cholesky factor of a diagonal corner into {@link #inverse}, and
   * returns its count of zero rows.
   */
  private int invertFactor(Dense a, int first, int size) {
    double r0 = reciprocalRoot(entry(a, first, size, 0, 0), 0);
    double l10 = entry(a, first, size, 0, 1) * r0;
    double l20 = entry(a, first, size, 0, 2) * r0;
    double l30 = entry(a, first, size, 0, 3) * r0;
    double r1 = reciprocalRoot(entry(a, first, size, 1, 1) - l10 * l10, 1);
    double l21 = (entry(a, first, size, 1, 2) - l20 * l10) * r1;
    double l31 = (entry(a, first, size, 1, 3) - l30 * l10) * r1;
    double r2 = reciprocalRoot(entry(a, first, size, 2, 2) - l20 * l20 - l21 * l21, 2);
    double l32 = (entry(a, first, size, 2, 3) - l30 * l20 - l31 * l21) * r2;
    double r3 = reciprocalRoot(entry(a, first, size, 3, 3) - l30 * l30 - l31 * l31 - l32 * l32, 3);
    invertLower(r0, l10, r1, l20, l21, r2, l30, l31, l32, r3);
    return size - (r0 > 0 ? 1 : 0) - (r1 > 0 ? 1 : 0) - (r2 > 0 ? 1 : 0) - (r3 > 0 ? 1 : 0);
  }

  private double reciprocalRoot(double pivot, int row) {
    return pivot > NEGLIGIBLE_PIVOT * Math.abs(diagonal[row]) ? 1 / Math.sqrt(pivot) : 0;
  }

  /** Puts the inverse of a corner's transpose into {@link #inverse}. */
  private void invertUpper(Dense u, int first, int size) {
    invertLower(
        reciprocal(entry(u, first, size, 0, 0)),
        entry(u, first, size, 0, 1),
        reciprocal(entry(u, first, size, 1, 1)),
        entry(u, first, size, 0, 2),
        entry(u, first, size, 1, 2),
        reciprocal(entry(u, first, size, 2, 2)),
        entry(u, first, size, 0, 3),
        entry(u, first, size, 1, 3),
        entry(u, first, size, 2, 3),
        reciprocal(entry(u, first, size, 3, 3)));
  }

  private static double reciprocal(double pivot) {
    return pivot == 0 ? 0 : 1 / pivot;
  }

  /** An entry of a corner's upper triangle, which is filled up to a whole strip with zeros. */
  private static double entry(Dense a, int first, int size, int row, int column) {
    return column < size ? a.get(first + row, first + column) : 0;
  }

  /** Takes a lower triangle row by row, with reciprocals {@code r} on its diagonal. */
  private void invertLower(
      double r0,
      double l10,
      double r1,
      double l20,
      double l21,
      double r2,
      double l30,
      double l31,
      double l32,
      double r3) {
    double w10 = -l10 * r0 * r1;
    double w20 = -(l20 * r0 + l21 * w10) * r2;
    double w21 = -l21 * r1 * r2;
    inverse[0] = r0;
    inverse[STRIP] = w10;
    inverse[STRIP + 1] = r1;
    inverse[2 * STRIP] = w20;
    inverse[2 * STRIP + 1] = w21;
    inverse[2 * STRIP + 2] = r2;
    inverse[3 * STRIP] = -(l30 * r0 + l31 * w10 + l32 * w20) * r3;
    inverse[3 * STRIP + 1] = -(l31 * r1 + l32 * w21) * r3;
    inverse[3 * STRIP + 2] = -l32 * r2 * r3;
    inverse[3 * STRIP + 3] = r3;
  }
}
