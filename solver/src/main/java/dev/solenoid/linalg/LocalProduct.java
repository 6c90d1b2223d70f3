package dev.solenoid.linalg;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The product of two sets of block rows, one result row at a time (Gustavson's method). The methods
 * are small so that a fresh JVM compiles them early.
 */
final class LocalProduct {
  private final SparseRows left;
  private final SparseRows right;
  private final int[] lastRow;
  private final int[] found;
  private final int[] offset;

  private LocalProduct(SparseRows left, SparseRows right, int columnCount) {
    this.left = left;
    this.right = right;
    lastRow = new int[columnCount];
    Arrays.fill(lastRow, -1);
    found = new int[columnCount];
    offset = new int[columnCount];
  }

  /**
   * The product, with ascending columns; the operands' may come in any order. If the left blocks
   * are 1 x 1, each is a factor of a whole right block.
   */
  static SparseRows of(SparseRows left, SparseRows right, int columnCount) {
    return new LocalProduct(left, right, columnCount).compute();
  }

  private SparseRows compute() {
    int[] start = new int[left.rowCount() + 1];
    IntArrayList columns = new IntArrayList();
    for (int row = 0; row < left.rowCount(); row++) {
      int count = findColumns(row);
      Arrays.sort(found, 0, count);
      columns.addElements(start[row], found, 0, count);
      start[row + 1] = columns.size();
    }
    int height = left.blockLength() == 1 ? right.height() : left.height();
    double[] values = new double[Math.multiplyExact(columns.size(), height * right.width())];
    SparseRows result = new SparseRows(height, right.width(), start, columns.toIntArray(), values);
    for (int row = 0; row < left.rowCount(); row++) {
      fillRow(row, result);
    }
    return result;
  }

  private int findColumns(int row) {
    int[] leftColumn = left.column();
    int[] rightStart = right.start();
    int[] rightColumn = right.column();
    int count = 0;
    for (int k = left.start()[row], end = left.start()[row + 1]; k < end; k++) {
      int middle = leftColumn[k];
      for (int l = rightStart[middle]; l < rightStart[middle + 1]; l++) {
        int column = rightColumn[l];
        if (lastRow[column] != row) {
          lastRow[column] = row;
          found[count++] = column;
        }
      }
    }
    return count;
  }

  private void fillRow(int row, SparseRows result) {
    int[] column = result.column();
    int length = result.blockLength();
    for (int k = result.start()[row], end = result.start()[row + 1]; k < end; k++) {
      offset[column[k]] = k * length;
    }
    for (int k = left.start()[row], end = left.start()[row + 1]; k < end; k++) {
      addBlockTimesRow(k, result.values());
    }
  }

  private void addBlockTimesRow(int block, double[] c) {
    int middle = left.column()[block];
    int rows = left.height();
    int inner = left.width();
    int width = right.width();
    int rightLength = right.blockLength();
    int at = block * rows * inner;
    double[] a = left.values();
    double[] b = right.values();
    int[] column = right.column();
    for (int l = right.start()[middle], end = right.start()[middle + 1]; l < end; l++) {
      int from = l * rightLength;
      int to = offset[column[l]];
      if (rows * inner == 1) {
        addScaled(a[at], b, from, c, to, rightLength);
      } else if (width == 6 && inner % 3 == 0) {
        for (int k = 0; k < inner; k += 3) {
          addThreeBySix(a, at + k, inner, b, from + 6 * k, c, to, rows);
        }
      } else {
        addAny(a, at, b, from, c, to);
      }
    }
  }

  private static void addScaled(double factor, double[] b, int from, double[] c, int to, int n) {
    for (int i = 0; i < n; i++) {
      c[to + i] += factor * b[from + i];
    }
  }

  /** Three columns of a left block times three rows of six: nearly all the work in 3D. */
  private static void addThreeBySix(
      double[] a, int at, int stride, double[] b, int from, double[] c, int to, int rows) {
    for (int i = 0; i < rows; i++) {
      double x = a[at + i * stride];
      double y = a[at + i * stride + 1];
      double z = a[at + i * stride + 2];
      int t = to + 6 * i;
      c[t] += x * b[from] + y * b[from + 6] + z * b[from + 12];
      c[t + 1] += x * b[from + 1] + y * b[from + 7] + z * b[from + 13];
      c[t + 2] += x * b[from + 2] + y * b[from + 8] + z * b[from + 14];
      c[t + 3] += x * b[from + 3] + y * b[from + 9] + z * b[from + 15];
      c[t + 4] += x * b[from + 4] + y * b[from + 10] + z * b[from + 16];
      c[t + 5] += x * b[from + 5] + y * b[from + 11] + z * b[from + 17];
    }
  }

  private void addAny(double[] a, int at, double[] b, int from, double[] c, int to) {
    int inner = left.width();
    int width = right.width();
    for (int i = 0; i < left.height(); i++) {
      for (int j = 0; j < width; j++) {
        double sum = 0;
        for (int k = 0; k < inner; k++) {
          sum += a[at + i * inner + k] * b[from + k * width + j];
        }
        c[to + i * width + j] += sum;
      }
    }
  }
}
