package dev.solenoid.linalg;

/**
 * A rank's block rows in double precision. The blocks of a row form one row-major panel, which
 * serves a product and its transpose in one reading.
 */
public final class DoublePanels {
  private final int height;
  private final int blockWidth;
  private final BlockPattern pattern;
  private final double[] values;
  private final double[] packedInput;
  private final double[] packedOutput;

  /** A matrix of zeros. */
  public DoublePanels(int height, int blockWidth, BlockPattern pattern) {
    this.height = height;
    this.blockWidth = blockWidth;
    this.pattern = pattern;
    values = Storage.doubles((long) pattern.blocks() * height * blockWidth);
    packedInput = Storage.doubles((long) pattern.longestRow() * blockWidth);
    packedOutput = packedInput.clone();
  }

  public int height() {
    return height;
  }

  public int blockWidth() {
    return blockWidth;
  }

  public BlockPattern pattern() {
    return pattern;
  }

  public int[] rowStart() {
    return pattern.rowStart();
  }

  public int[] column() {
    return pattern.column();
  }

  double[] values() {
    return values;
  }

  double[] packedInput() {
    return packedInput;
  }

  double[] packedOutput() {
    return packedOutput;
  }

  int offset(int row) {
    return pattern.rowStart()[row] * height * blockWidth;
  }

  public Dense panel(int row) {
    return Dense.packed(values, offset(row), height, pattern.length(row) * blockWidth);
  }

  public Dense block(int row, int slot) {
    int width = pattern.length(row) * blockWidth;
    return new Dense(values, offset(row) + slot * blockWidth, height, blockWidth, width, 1);
  }

  /** Adds this matrix times {@code x} to {@code y}. */
  public void addProduct(double[] x, double[] y) {
    Kernels kernels = Kernels.get();
    int[] rowStart = rowStart();
    int[] column = column();
    for (int row = 0; row < pattern.rows(); row++) {
      int width = (rowStart[row + 1] - rowStart[row]) * blockWidth;
      if (width == 0) {
        continue;
      }
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        int slot = k - rowStart[row];
        System.arraycopy(x, column[k] * blockWidth, packedInput, slot * blockWidth, blockWidth);
      }
      for (int i = 0; i < height; i++) {
        y[row * height + i] += kernels.dot(values, offset(row) + i * width, packedInput, 0, width);
      }
    }
  }

  public long bytes() {
    return (long) Double.BYTES * values.length + (long) Integer.BYTES * column().length;
  }
}
