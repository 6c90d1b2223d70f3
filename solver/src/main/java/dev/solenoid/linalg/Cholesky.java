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
  private final double[] corner = new double[STRIP * STRIP];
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
      for (int i = 0; i < height; i++) {
        double pivot = upper.get(row + i, row + i);
        for (int k = 0; k < i; k++) {
          corner[i * STRIP + k] = upper.get(row + k, row + i);
        }
        invertRow(i, pivot == 0 ? 0 : 1 / pivot);
      }
      strip.setProduct(new Dense(inverse, 0, height, height, 1, STRIP), strip);
    }
  }

  /** Puts the inverse of the lower Cholesky factor of a diagonal corner into {@link #inverse}. */
  private int invertFactor(Dense a, int first, int size) {
    int dropped = 0;
    for (int i = 0; i < size; i++) {
      double pivot = a.get(first + i, first + i);
      for (int j = 0; j < i; j++) {
        double entry = a.get(first + j, first + i);
        for (int k = 0; k < j; k++) {
          entry -= corner[i * STRIP + k] * corner[j * STRIP + k];
        }
        entry *= inverse[j * STRIP + j];
        corner[i * STRIP + j] = entry;
        pivot -= entry * entry;
      }
      boolean positive = pivot > NEGLIGIBLE_PIVOT * Math.abs(diagonal[i]);
      dropped += positive ? 0 : 1;
      invertRow(i, positive ? 1 / Math.sqrt(pivot) : 0);
    }
    return dropped;
  }

  /** Row {@code i} of the inverse of the lower triangle in {@link #corner}. */
  private void invertRow(int i, double reciprocal) {
    for (int j = 0; j < STRIP; j++) {
      double sum = j == i ? 1 : 0;
      for (int k = j; k < i; k++) {
        sum -= corner[i * STRIP + k] * inverse[k * STRIP + j];
      }
      inverse[i * STRIP + j] = sum * reciprocal;
    }
  }
}
