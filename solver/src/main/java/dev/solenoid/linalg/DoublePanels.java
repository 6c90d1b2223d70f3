package dev.solenoid.linalg;

/** A rank's block rows in double precision, stored column after column. */
public record DoublePanels(int height, int blockWidth, BlockPattern pattern, double[] values) {
  public static DoublePanels zeros(int height, int blockWidth, BlockPattern pattern) {
    double[] values = Storage.doubles((long) pattern.blocks() * height * blockWidth);
    return new DoublePanels(height, blockWidth, pattern, values);
  }

  /** The block in place {@code k} of the pattern. */
  public Dense block(int k) {
    return new Dense(values, k * height * blockWidth, height, blockWidth, 1, height);
  }

  /** The block in a row and a column, which the pattern must have. */
  public Dense block(int row, int column) {
    return block(pattern.find(row, column));
  }

  /** All blocks of a row, side by side. */
  public Dense panel(int row) {
    int at = pattern.rowStart()[row] * height * blockWidth;
    return new Dense(values, at, height, pattern.length(row) * blockWidth, 1, height);
  }

  /**
   * Reads the matrix once for two products: adds {@code A x} to {@code y}, and {@code A' u} to
   * {@code v}.
   */
  public void addBothProducts(double[] x, double[] y, double[] u, double[] v) {
    Kernels kernels = Kernels.get();
    for (int row = 0; row < pattern.rows(); row++) {
      if (pattern.length(row) > 0) {
        kernels.multiplyRowBothWays(this, row, x, y, u, v);
      }
    }
  }

  public long bytes() {
    return (long) Double.BYTES * values.length + (long) Integer.BYTES * pattern.blocks();
  }
}
