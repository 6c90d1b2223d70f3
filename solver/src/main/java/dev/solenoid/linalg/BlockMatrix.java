package dev.solenoid.linalg;

import dev.solenoid.parallel.IndexMap;

/**
 * This rank's rows of a distributed sparse matrix of dense blocks, in compressed row storage. It
 * serves the products that build multigrid levels, whose patterns grow; the iteration reads {@link
 * Panels}. The arrays are shared, not copied.
 *
 * @param rows the block rows; only the owned ones are stored
 * @param columns the block columns, owned first and then ghosts
 * @param blockRows rows of one block
 * @param blockColumns columns of one block
 * @param rowStart where each owned row starts in {@code column}, and where the last one ends
 * @param column each block's local index in {@code columns}, ascending within a row
 * @param values the blocks, each row-major and contiguous
 */
public record BlockMatrix(
    IndexMap rows,
    IndexMap columns,
    int blockRows,
    int blockColumns,
    int[] rowStart,
    int[] column,
    double[] values) {

  /** The number of block rows on this rank. */
  public int rowCount() {
    return rows.ownedCount();
  }

  /** The number of blocks on this rank. */
  public int blockCount() {
    return rowStart[rowCount()];
  }

  /** The number of values in one block. */
  public int blockLength() {
    return blockRows * blockColumns;
  }
}
