package dev.solenoid.linalg;

/**
 * Inverts small matrices whose symmetric part is positive definite, so that no pivot needs to be
 * chosen. Unlike EJML's, it works on a {@link Dense} in place and allocates nothing.
 */
public final class SmallInverse {
  private SmallInverse() {}

  /** By Gauss and Jordan. A row of zeros, as that of a fixed unknown, stays one. */
  public static void invert(Dense matrix) {
    int n = matrix.rows();
    double[] data = matrix.data();
    for (int k = 0; k < n; k++) {
      double pivot = matrix.get(k, k);
      double reciprocal = pivot == 0 ? 0 : 1 / pivot;
      matrix.set(k, k, 1);
      for (int at = matrix.index(k, 0), end = at + n; at < end; at++) {
        data[at] *= reciprocal;
      }
      for (int i = 0; i < n; i++) {
        if (i != k) {
          double factor = matrix.get(i, k);
          matrix.set(i, k, 0);
          Kernels.get().addScaled(-factor, data, matrix.index(k, 0), data, matrix.index(i, 0), n);
        }
      }
    }
  }
}
