package dev.solenoid.linalg;

/**
 * A rank's block rows in single precision. The blocks of a row form one column-major panel, so a
 * product is a sum of its columns.
 */
public record FloatPanels(
    int height, int blockWidth, int[] rowStart, int[] column, float[] values) {
  public static FloatPanels zeros(int height, int blockWidth, BlockPattern pattern) {
    float[] values = Storage.floats((long) pattern.blocks() * height * blockWidth);
    return new FloatPanels(height, blockWidth, pattern.rowStart(), pattern.column(), values);
  }

  public static FloatPanels of(DoublePanels source) {
    FloatPanels panels = zeros(source.height(), source.blockWidth(), source.pattern());
    for (int row = 0; row < source.pattern().rows(); row++) {
      panels.setBlocks(source.rowStart()[row], source.panel(row));
    }
    return panels;
  }

  /** The transpose of a matrix with square blocks and as many block columns as block rows. */
  public static FloatPanels transposeOf(DoublePanels source) {
    int size = source.height();
    int rows = source.pattern().rows();
    FloatPanels panels = zeros(size, size, source.pattern().transposed(rows));
    int[] next = panels.rowStart.clone();
    for (int row = 0; row < rows; row++) {
      for (int slot = 0; slot < source.pattern().length(row); slot++) {
        int target = source.column()[source.rowStart()[row] + slot];
        panels.setBlocks(next[target]++, source.block(row, slot).transposed());
      }
    }
    return panels;
  }

  /** Sets the blocks from number {@code first} on to the columns of {@code source}. */
  public void setBlocks(int first, Dense source) {
    roundColumns(source, values, first * height * blockWidth);
  }

  /** Writes a matrix column by column, rounded to single precision. */
  public static void roundColumns(Dense source, float[] target, int at) {
    double[] data = source.data();
    int height = source.rows();
    int step = source.rowStride();
    for (int j = 0; j < source.columns(); j++) {
      int from = source.index(0, j);
      int to = at + j * height;
      for (int i = 0; i < height; i++) {
        target[to + i] = (float) data[from + i * step];
      }
    }
  }

  public boolean isEmpty(int row) {
    return rowStart[row] == rowStart[row + 1];
  }

  /** The columns of the widest panel. */
  public int widest() {
    return new BlockPattern(rowStart, column).longestRow() * blockWidth;
  }

  public long bytes() {
    return (long) Float.BYTES * values.length + (long) Integer.BYTES * column.length;
  }
}
