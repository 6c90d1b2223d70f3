package dev.solenoid.linalg;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Which blocks a sparse matrix has, row by row. */
public record BlockPattern(int[] rowStart, int[] column) {
  /** Chooses blocks. */
  @FunctionalInterface
  public interface Filter {
    boolean keeps(int row, int column);
  }

  /** The pattern whose rows are groups of {@code perRow} entries, less the negative ones. */
  public static BlockPattern ofTable(int[] table, int perRow) {
    int[] rowStart = new int[table.length / perRow + 1];
    IntArrayList column = new IntArrayList(table.length);
    for (int k = 0; k < table.length; k++) {
      if (table[k] >= 0) {
        column.add(table[k]);
      }
      rowStart[k / perRow + 1] = column.size();
    }
    return new BlockPattern(rowStart, column.toIntArray());
  }

  public int rows() {
    return rowStart.length - 1;
  }

  public int blocks() {
    return rowStart[rows()];
  }

  public int length(int row) {
    return rowStart[row + 1] - rowStart[row];
  }

  public int longestRow() {
    int longest = 0;
    for (int row = 0; row < rows(); row++) {
      longest = Math.max(longest, length(row));
    }
    return longest;
  }

  /** The place of a block, which the pattern must have. */
  public int find(int row, int wanted) {
    int k = rowStart[row];
    while (column[k] != wanted) {
      k++;
    }
    return k;
  }

  /** The blocks that pass a filter, in the first {@code rows} rows. */
  public BlockPattern select(int rows, Filter filter) {
    int[] start = new int[rows + 1];
    int[] kept = new int[rowStart[rows]];
    int count = 0;
    for (int row = 0; row < rows; row++) {
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        if (filter.keeps(row, column[k])) {
          kept[count++] = column[k];
        }
      }
      start[row + 1] = count;
    }
    return new BlockPattern(start, Arrays.copyOf(kept, count));
  }

  /** The transpose, with ascending rows. */
  public BlockPattern transposed(int columns) {
    int[] start = new int[columns + 1];
    for (int k = 0; k < blocks(); k++) {
      start[column[k] + 1]++;
    }
    for (int j = 0; j < columns; j++) {
      start[j + 1] += start[j];
    }
    int[] next = start.clone();
    int[] rowOf = new int[blocks()];
    for (int row = 0; row < rows(); row++) {
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        rowOf[next[column[k]]++] = row;
      }
    }
    return new BlockPattern(start, rowOf);
  }
}
