package dev.solenoid.linalg;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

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
    int count = 0;
    for (int entry : table) {
      count += entry >= 0 ? 1 : 0;
    }
    int[] column = new int[count];
    for (int row = 1, k = 0, next = 0; row < rowStart.length; row++) {
      for (; k < row * perRow; k++) {
        if (table[k] >= 0) {
          column[next++] = table[k];
        }
      }
      rowStart[row] = next;
    }
    return new BlockPattern(rowStart, column);
  }

  /** The pattern with one block in each row, on the diagonal. */
  public static BlockPattern diagonal(int rows) {
    return ofTable(IntStream.range(0, rows).toArray(), 1);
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
    BitSet keeps = new BitSet();
    for (int row = 0, count = 0; row < rows; row++) {
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        if (filter.keeps(row, column[k])) {
          keeps.set(k);
          count++;
        }
      }
      start[row + 1] = count;
    }
    int[] kept = new int[start[rows]];
    for (int i = 0, k = -1; i < kept.length; i++) {
      k = keeps.nextSetBit(k + 1);
      kept[i] = column[k];
    }
    return new BlockPattern(start, kept);
  }

  /** The pattern whose rows are some of these, in another order. */
  BlockPattern reordered(int[] order) {
    int[] start = new int[order.length + 1];
    for (int row = 0; row < order.length; row++) {
      start[row + 1] = start[row] + length(order[row]);
    }
    int[] columns = new int[start[order.length]];
    for (int row = 0; row < order.length; row++) {
      System.arraycopy(column, rowStart[order[row]], columns, start[row], length(order[row]));
    }
    return new BlockPattern(start, columns);
  }

  /** For each column, the columns that share a row with it, itself included; they ascend. */
  public BlockPattern neighbours(int columns) {
    BlockPattern rowsOf = transposed(columns);
    int[] start = new int[columns + 1];
    int[] found = new int[columns];
    int[] seenFrom = new int[columns];
    Arrays.fill(seenFrom, -1);
    for (int j = 0; j < columns; j++) {
      start[j + 1] = start[j] + findNeighbours(j, rowsOf, seenFrom, found);
    }
    Arrays.fill(seenFrom, -1);
    int[] next = start.clone();
    int[] neighbour = new int[start[columns]];
    // The result is symmetric, so writing its transpose sorts it.
    for (int j = 0; j < columns; j++) {
      for (int i = findNeighbours(j, rowsOf, seenFrom, found) - 1; i >= 0; i--) {
        neighbour[next[found[i]]++] = j;
      }
    }
    return new BlockPattern(start, neighbour);
  }

  private int findNeighbours(int j, BlockPattern rowsOf, int[] seenFrom, int[] found) {
    int count = 0;
    for (int r = rowsOf.rowStart[j]; r < rowsOf.rowStart[j + 1]; r++) {
      int row = rowsOf.column[r];
      for (int k = rowStart[row]; k < rowStart[row + 1]; k++) {
        if (seenFrom[column[k]] != j) {
          seenFrom[column[k]] = j;
          found[count++] = column[k];
        }
      }
    }
    return count;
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
