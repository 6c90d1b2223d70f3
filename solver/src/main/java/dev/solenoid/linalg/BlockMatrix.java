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

  /** A copy of some panels. */
  public static BlockMatrix of(IndexMap rows, IndexMap columns, Panels panels) {
    BlockPattern pattern = panels.pattern();
    double[] values =
        new double[Math.multiplyExact(pattern.blocks(), panels.height * panels.width)];
    BlockMatrix matrix =
        new BlockMatrix(
            rows,
            columns,
            panels.height,
            panels.width,
            pattern.rowStart(),
            pattern.column(),
            values);
    Dense room = panels.newPanel();
    for (int row = 0; row < pattern.rows(); row++) {
      Dense panel = panels.read(row, room);
      for (int k = pattern.rowStart()[row], at = 0; at < panel.columns(); k++, at += panels.width) {
        matrix.block(k).copyFrom(panel.part(0, at, panels.height, panels.width));
      }
    }
    return matrix;
  }

  /** A copy for the iteration to read. */
  public Panels toPanels(Precision precision) {
    Panels panels =
        new Panels(precision, blockRows, blockColumns, new BlockPattern(rowStart, column));
    Dense panel = panels.newPanel();
    for (int row = 0; row < rowCount(); row++) {
      for (int k = rowStart[row], at = 0; k < rowStart[row + 1]; k++, at += blockColumns) {
        panel.part(0, at, blockRows, blockColumns).copyFrom(block(k));
      }
      panels.write(row, panel);
    }
    return panels;
  }

  /** A view of the k-th block. */
  public Dense block(int k) {
    return Dense.packed(values, k * blockLength(), blockRows, blockColumns);
  }
}
