package dev.solenoid.linalg;

import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import java.util.function.IntToDoubleFunction;

/**
 * The change of basis that makes a symmetric matrix's diagonal blocks the identity: {@code A}
 * becomes {@code W A W'}, with {@code W} the inverse of each block's lower Cholesky factor. An
 * unknown that the block does not determine, such as a fixed one, has a zero row in {@code W}.
 */
public final class BlockScaling {
  private final int size;
  private final int owned;
  private final long undetermined;

  /** {@code W'} for each owned and ghost block. */
  private final double[] factors;

  private BlockScaling(IndexMap map, int size, double[] factors, long undetermined) {
    this.size = size;
    this.owned = map.ownedCount();
    this.factors = factors;
    this.undetermined = undetermined;
    new Halo(map, size * size).update(factors);
  }

  /** Factors diagonal blocks in place; the array has room for the ghosts too. Collective. */
  static BlockScaling factor(IndexMap map, int size, double[] diagonal) {
    Cholesky cholesky = new Cholesky();
    Dense block = Dense.zeros(size, size);
    Dense inverse = Dense.zeros(size, size);
    long undetermined = 0;
    for (int i = 0; i < map.ownedCount(); i++) {
      Dense stored = Dense.packed(diagonal, i * size * size, size, size);
      block.copyFrom(stored);
      inverse.setIdentity();
      undetermined += cholesky.eliminate(block, inverse);
      stored.copyFrom(inverse.transposed());
    }
    return new BlockScaling(map, size, diagonal, undetermined);
  }

  /** The same scaling on a map with the same owned blocks and other ghosts. Collective. */
  public BlockScaling on(IndexMap map) {
    double[] copy = Storage.doubles((long) map.size() * size * size);
    System.arraycopy(factors, 0, copy, 0, owned * size * size);
    return new BlockScaling(map, size, copy, undetermined);
  }

  /** How many of this rank's unknowns have a zero row. */
  public long undetermined() {
    return undetermined;
  }

  /** An entry of {@code W}. */
  public double entry(int block, int row, int column) {
    return factors[(block * size + column) * size + row];
  }

  /** One block of {@code W'}, an upper triangle. */
  public Dense transposedFactor(int block) {
    return Dense.packed(factors, block * size * size, size, size);
  }

  /**
   * Sets {@code target} to a panel with each block times the {@code W'} of its column. The target
   * needs {@link Dense#ALIGNMENT} scratch columns.
   */
  public void scaleColumns(Dense panel, int[] column, int from, Dense target) {
    int height = panel.rows();
    for (int at = 0, k = from; at < panel.columns(); at += size, k++) {
      target
          .part(0, at, height, size)
          .setProduct(panel.part(0, at, height, size), transposedFactor(column[k]));
    }
  }

  /** Multiplies a matrix by {@code W} from the left, and each block column by a number. */
  public void scaleRows(DoublePanels matrix, IntToDoubleFunction columnFactor) {
    BlockPattern pattern = matrix.pattern();
    Dense scaled = Dense.zeros(matrix.blockWidth(), size);
    for (int row = 0; row < pattern.rows(); row++) {
      for (int k = pattern.rowStart()[row]; k < pattern.rowStart()[row + 1]; k++) {
        Dense block = matrix.block(k).transposed();
        double factor = columnFactor.applyAsDouble(pattern.column()[k]);
        Kernels.get().multiply(factor, block, transposedFactor(row), false, scaled);
        block.copyFrom(scaled);
      }
    }
  }

  /** Replaces the owned blocks of {@code v} with {@code W v}. */
  public void scaleLoad(double[] v) {
    for (int block = 0; block < owned; block++) {
      int at = block * size;
      for (int i = size - 1; i >= 0; i--) {
        double sum = 0;
        for (int j = 0; j <= i; j++) {
          sum += entry(block, i, j) * v[at + j];
        }
        v[at + i] = sum;
      }
    }
  }

  /** Replaces the owned blocks of {@code v} with {@code W' v}. */
  public void unscaleSolution(double[] v) {
    for (int block = 0; block < owned; block++) {
      int at = block * size;
      for (int i = 0; i < size; i++) {
        double sum = 0;
        for (int j = i; j < size; j++) {
          sum += entry(block, j, i) * v[at + j];
        }
        v[at + i] = sum;
      }
    }
  }

  /** Replaces the owned blocks of {@code v} with {@code W'^-1 v}, zero where undetermined. */
  public void scaleSolution(double[] v) {
    Cholesky cholesky = new Cholesky();
    Dense column = Dense.zeros(size, 1);
    for (int block = 0; block < owned; block++) {
      Dense entries = Dense.packed(v, block * size, size, 1);
      column.copyFrom(entries);
      cholesky.solveUpper(transposedFactor(block), column);
      entries.copyFrom(column);
    }
  }
}
