package dev.solenoid.linalg;

/**
 * Factors a small matrix as {@code A = L U}, with ones on the diagonal of {@code L}, and inverts
 * both factors. It halves the matrix again and again, so that nearly all the work is in the product
 * kernel. No pivot is chosen; one that is zero leaves its unknown at zero.
 */
public final class TriangularInverses {
  private TriangularInverses() {}

  /** Writes {@code L^-1} and {@code U^-1}, and spoils the matrix. */
  public static void of(Dense matrix, Dense lower, Dense upper) {
    lower.setIdentity();
    upper.clear();
    invert(matrix, lower, upper);
  }

  private static void invert(Dense a, Dense lower, Dense upper) {
    if (a.rows() <= Dense.ALIGNMENT) {
      eliminate(a, lower);
      invertUpper(a, upper);
      return;
    }
    int m = Dense.aligned(a.rows() / 2);
    int n = a.rows() - m;
    Dense lower11 = lower.part(0, 0, m, m);
    Dense lower21 = lower.part(m, 0, n, m);
    Dense upper11 = upper.part(0, 0, m, m);
    Dense upper12 = upper.part(0, m, m, n);
    Dense a12 = a.part(0, m, m, n);
    Dense a21 = a.part(m, 0, n, m);
    invert(a.part(0, 0, m, m), lower11, upper11);
    // The corners hold those of the factors themselves, until the second half is known.
    upper12.setProduct(lower11, a12);
    lower21.setProduct(a21, upper11);
    a.part(m, m, n, n).addProduct(-1, lower21, upper12);
    invert(a.part(m, m, n, n), lower.part(m, m, n, n), upper.part(m, m, n, n));
    a21.setProduct(lower21, lower11);
    Kernels.get().multiply(-1, lower.part(m, m, n, n), a21, false, lower21);
    a12.setProduct(upper11, upper12);
    Kernels.get().multiply(-1, a12, upper.part(m, m, n, n), false, upper12);
  }

  /** Leaves {@code U} in the matrix, with reciprocals on its diagonal. */
  private static void eliminate(Dense a, Dense lower) {
    int size = a.rows();
    double[] entries = a.data();
    double[] inverse = lower.data();
    for (int k = 0; k < size; k++) {
      int pivotRow = a.index(k, 0);
      int inverseRow = lower.index(k, 0);
      double reciprocal = entries[pivotRow + k] == 0 ? 0 : 1 / entries[pivotRow + k];
      entries[pivotRow + k] = reciprocal;
      for (int i = k + 1; i < size; i++) {
        int row = a.index(i, 0);
        double factor = reciprocal * entries[row + k];
        for (int j = k + 1; j < size; j++) {
          entries[row + j] -= factor * entries[pivotRow + j];
        }
        for (int j = 0, to = lower.index(i, 0); j <= k; j++) {
          inverse[to + j] -= factor * inverse[inverseRow + j];
        }
      }
    }
  }

  private static void invertUpper(Dense u, Dense upper) {
    int size = u.rows();
    double[] inverse = upper.data();
    for (int i = size - 1; i >= 0; i--) {
      int row = upper.index(i, 0);
      inverse[row + i] = u.get(i, i);
      for (int k = i + 1; k < size; k++) {
        double factor = inverse[row + i] * u.get(i, k);
        for (int j = k, from = upper.index(k, 0); j < size; j++) {
          inverse[row + j] -= factor * inverse[from + j];
        }
      }
    }
  }
}
