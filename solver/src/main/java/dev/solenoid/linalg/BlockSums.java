package dev.solenoid.linalg;

import dev.solenoid.parallel.IndexMap;

/** Sums up a rank's rows of a symmetric matrix, in the very arrays that the result will have. */
final class BlockSums {
  private final SymmetricMatrix matrix;
  private final IndexMap map;
  private final int size;

  /** The lower triangles of the diagonal blocks, and then the scaling's factors. */
  private final double[] diagonal;

  BlockSums(Precision precision, IndexMap map, int size, BlockPattern pattern) {
    this.map = map;
    this.size = size;
    matrix = new SymmetricMatrix(precision, map, size, pattern);
    diagonal = Storage.doubles((long) map.size() * BlockScaling.triangle(size));
  }

  /** Starts again from zero, which ends the life of the last result. */
  void clear() {
    matrix.lower().clear();
    matrix.coupling().clear();
    Storage.clear(diagonal, 0, diagonal.length);
  }

  /** Whether a block of an owned row is stored, or follows by symmetry. */
  boolean keeps(int row, int column) {
    return column <= row || column >= map.ownedCount();
  }

  /**
   * Adds a block to an owned row, if it is kept.
   *
   * @param gain the same for all blocks; it brings them into the range of single precision
   */
  void add(int row, int column, double gain, Dense block) {
    if (column == row) {
      double[] data = block.data();
      for (int i = 0, to = row * BlockScaling.triangle(size); i < size; i++) {
        for (int from = block.index(i, 0), end = to + i; to <= end; from += block.columnStride()) {
          diagonal[to++] += data[from];
        }
      }
    } else if (keeps(row, column)) {
      (column < row ? matrix.lower() : matrix.coupling()).add(row, column, gain, block);
    }
  }

  /**
   * Collective.
   *
   * @param regularization the fraction of a diagonal block's trace to add to its diagonal
   */
  Normalized normalize(double gain, double regularization) {
    for (int row = 0; row < map.ownedCount() && regularization > 0; row++) {
      int before = row * BlockScaling.triangle(size) - 1;
      double trace = 0;
      for (int i = 1; i <= size; i++) {
        trace += diagonal[before + BlockScaling.triangle(i)];
      }
      for (int i = 1; i <= size; i++) {
        diagonal[before + BlockScaling.triangle(i)] += regularization * trace;
      }
    }
    BlockScaling scaling = BlockScaling.factor(map, size, diagonal);
    scaling.scaleBothSides(1 / gain, matrix.lower());
    scaling.scaleBothSides(1 / gain, matrix.coupling());
    return new Normalized(matrix, scaling);
  }
}
