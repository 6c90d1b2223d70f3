package dev.solenoid.direct;

import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import java.util.Arrays;
import java.util.List;

/**
 * The block rows of one sparse symmetric matrix while it is factorised, in double precision. A row
 * is the panel {@code [diagonal block, identity, upper blocks]}. One instance serves many matrices
 * in turn.
 */
public final class UpperRows {
  private static final int LEADING_BLOCKS = 2;

  private final int size;
  private final Cholesky cholesky = new Cholesky();
  private BlockPattern upper = new BlockPattern(new int[1], new int[0]);
  private double[] values = new double[0];

  public UpperRows(int size) {
    this.size = size;
  }

  int size() {
    return size;
  }

  /** Makes room for the largest of some factors. */
  void reserve(List<Elimination> plans) {
    int blocks =
        plans.stream()
            .mapToInt(plan -> LEADING_BLOCKS * plan.upper().rows() + plan.upper().blocks())
            .max()
            .orElse(0);
    int length = Math.addExact(Math.multiplyExact(blocks, size * size), Storage.PADDING);
    if (values.length < length) {
      values = new double[length];
    }
  }

  /** Starts a matrix of zeros. */
  void reset(BlockPattern pattern) {
    upper = pattern;
    Arrays.fill(values, 0, start(upper.rows()), 0);
  }

  /** A view of a block of the matrix; it stands for its mirror image too. */
  public Dense block(int row, int column) {
    if (row > column) {
      return block(column, row).transposed();
    }
    int slot = row == column ? 0 : LEADING_BLOCKS + upper.find(row, column) - upper.rowStart()[row];
    return blocks(row, slot, 1);
  }

  /** Turns a row into one of the factor, and updates the later rows. All earlier ones are done. */
  void eliminate(int row, boolean negative) {
    for (int k = start(row); negative && k < start(row + 1); k++) {
      values[k] = -values[k];
    }
    pivotInverse(row).setIdentity();
    cholesky.eliminate(blocks(row, 0, 1), blocks(row, 1, 1 + upper.length(row)));
    for (int k = upper.rowStart()[row]; k < upper.rowStart()[row + 1]; k++) {
      update(row, k, negative ? 1 : -1);
    }
  }

  /** Updates the row of a pivot row's block {@code k}, one run of adjacent columns at a time. */
  private void update(int row, int k, double factor) {
    int[] column = upper.column();
    int target = column[k];
    int toSlot = LEADING_BLOCKS - upper.rowStart()[row];
    Dense multiplier = blocks(row, toSlot + k, 1);
    blocks(target, 0, 1).addProduct(factor, multiplier.transposed(), multiplier);
    int end = upper.rowStart()[row + 1];
    for (int from = k + 1, to = upper.rowStart()[target]; from < end; ) {
      while (column[to] != column[from]) {
        to++;
      }
      int run = 1;
      while (from + run < end && column[to + run] == column[from + run]) {
        run++;
      }
      blocks(target, LEADING_BLOCKS + to - upper.rowStart()[target], run)
          .addProduct(factor, multiplier.transposed(), blocks(row, toSlot + from, run));
      from += run;
      to += run;
    }
  }

  /** The inverse of the transposed diagonal block, in an eliminated row. */
  Dense pivotInverse(int row) {
    return blocks(row, 1, 1);
  }

  Dense upperBlocks(int row) {
    return blocks(row, LEADING_BLOCKS, upper.length(row));
  }

  private Dense blocks(int row, int slot, int count) {
    int stride = (LEADING_BLOCKS + upper.length(row)) * size;
    return new Dense(values, start(row) + slot * size, size, count * size, stride, 1);
  }

  private int start(int row) {
    return (LEADING_BLOCKS * row + upper.rowStart()[row]) * size * size;
  }
}
