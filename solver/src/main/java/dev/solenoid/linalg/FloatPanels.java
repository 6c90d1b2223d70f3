package dev.solenoid.linalg;

/**
 * A rank's block rows in single precision, stored column after column in the order in which a
 * product reads them. Each block is cut into strips of {@link #STRIP} columns, the last filled up
 * with zeros, so that one flat loop serves every block size and needs no gather.
 *
 * @param rowStart each block row's first strip
 * @param source for each strip, the place in a vector of the entries that it multiplies
 */
public record FloatPanels(
    int height, int blockWidth, int[] rowStart, int[] source, float[] values) {
  static final int STRIP = 3;

  public static FloatPanels zeros(int height, int blockWidth, BlockPattern pattern) {
    int strips = strips(blockWidth);
    float[] values = Storage.floats((long) pattern.blocks() * strips * STRIP * height);
    int[] rowStart = new int[pattern.rows() + 1];
    for (int row = 0; row < rowStart.length; row++) {
      rowStart[row] = pattern.rowStart()[row] * strips;
    }
    int[] source = new int[pattern.blocks() * strips];
    for (int k = 0; k < source.length; k++) {
      source[k] = pattern.column()[k / strips] * blockWidth + k % strips * STRIP;
    }
    return new FloatPanels(height, blockWidth, rowStart, source, values);
  }

  private static int strips(int blockWidth) {
    return (blockWidth + STRIP - 1) / STRIP;
  }

  public static FloatPanels of(DoublePanels matrix) {
    FloatPanels panels = zeros(matrix.height(), matrix.blockWidth(), matrix.pattern());
    for (int k = 0; k < matrix.pattern().blocks(); k++) {
      panels.setBlock(k, matrix.block(k));
    }
    return panels;
  }

  /** The transpose of a matrix with so many block columns. */
  public static FloatPanels transposeOf(DoublePanels matrix, int columns) {
    BlockPattern transposed = matrix.pattern().transposed(columns);
    FloatPanels panels = zeros(matrix.blockWidth(), matrix.height(), transposed);
    int[] next = transposed.rowStart().clone();
    for (int k = 0; k < transposed.blocks(); k++) {
      panels.setBlock(next[matrix.pattern().column()[k]]++, matrix.block(k).transposed());
    }
    return panels;
  }

  /** Rounds a block into place {@code k} of the pattern. */
  public void setBlock(int k, Dense block) {
    double[] data = block.data();
    int step = block.rowStride();
    int to = k * strips(blockWidth) * STRIP * height;
    for (int j = 0; j < blockWidth; j++) {
      int from = block.index(0, j);
      for (int end = to + height; to < end; to++, from += step) {
        values[to] = (float) data[from];
      }
    }
  }

  public int rows() {
    return rowStart.length - 1;
  }

  public boolean isEmpty(int row) {
    return rowStart[row] == rowStart[row + 1];
  }

  /** Sets {@code y} to {@code keep * y + factor * A x}; {@code sum} is scratch for one row. */
  public void multiply(float factor, float[] x, float keep, float[] y, float[] sum) {
    Kernels kernels = Kernels.get();
    for (int row = 0; row < rows(); row++) {
      kernels.multiplyRow(this, row, 1, x, false, sum);
      kernels.update(keep, y, row * height, height, factor, sum);
    }
  }

  public long bytes() {
    return (long) Float.BYTES * values.length + (long) Integer.BYTES * source.length;
  }
}
