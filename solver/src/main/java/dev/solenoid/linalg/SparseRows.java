package dev.solenoid.linalg;

import dev.solenoid.parallel.IndexMap;
import java.util.Arrays;

/**
 * The arrays of a {@link BlockMatrix} without its index maps: a product joins them with rows of
 * other ranks, which no map describes.
 */
record SparseRows(int height, int width, int[] start, int[] column, double[] values) {

  static SparseRows of(BlockMatrix matrix) {
    return new SparseRows(
        matrix.blockRows(),
        matrix.blockColumns(),
        Arrays.copyOf(matrix.rowStart(), matrix.rowCount() + 1),
        matrix.column(),
        matrix.values());
  }

  int rowCount() {
    return start.length - 1;
  }

  int blockCount() {
    return start[rowCount()];
  }

  int blockLength() {
    return height * width;
  }

  BlockMatrix on(IndexMap rows, IndexMap columns) {
    return new BlockMatrix(rows, columns, height, width, start, column, values);
  }

  /** These rows, then the others. */
  SparseRows above(SparseRows others) {
    if (others.rowCount() == 0) {
      return this;
    }
    int blocks = blockCount();
    int added = others.blockCount();
    int length = blockLength();
    int[] allStart = Arrays.copyOf(start, start.length + others.rowCount());
    for (int row = 1; row <= others.rowCount(); row++) {
      allStart[rowCount() + row] = blocks + others.start[row];
    }
    int[] allColumns = Arrays.copyOf(column, blocks + added);
    System.arraycopy(others.column, 0, allColumns, blocks, added);
    double[] allValues = Arrays.copyOf(values, Math.multiplyExact(blocks + added, length));
    System.arraycopy(others.values, 0, allValues, blocks * length, added * length);
    return new SparseRows(height, width, allStart, allColumns, allValues);
  }

  SparseRows transposed(int columnCount) {
    int blocks = blockCount();
    int[] newStart = new int[columnCount + 1];
    for (int k = 0; k < blocks; k++) {
      newStart[column[k] + 1]++;
    }
    for (int j = 0; j < columnCount; j++) {
      newStart[j + 1] += newStart[j];
    }
    SparseRows result =
        new SparseRows(
            width, height, newStart, new int[blocks], new double[blocks * blockLength()]);
    int[] next = newStart.clone();
    for (int row = 0; row < rowCount(); row++) {
      for (int k = start[row]; k < start[row + 1]; k++) {
        int target = next[column[k]]++;
        result.column[target] = row;
        transposeBlock(k * blockLength(), result.values, target * blockLength());
      }
    }
    return result;
  }

  private void transposeBlock(int from, double[] target, int to) {
    for (int i = 0; i < height; i++) {
      for (int j = 0; j < width; j++) {
        target[to + j * height + i] = values[from + i * width + j];
      }
    }
  }
}
