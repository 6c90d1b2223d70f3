package dev.solenoid.linalg;

import dev.solenoid.parallel.IndexMap;

/**
 * A distributed matrix that need not be symmetric, with entries of about size one.
 *
 * @param rows whole block rows, with ascending columns, for the owned indices of the map
 */
public record GeneralMatrix(IndexMap map, Panels rows) {
  public static GeneralMatrix of(Precision precision, BlockMatrix matrix) {
    return new GeneralMatrix(matrix.columns(), matrix.toPanels(precision));
  }

  public int blockSize() {
    return rows.height();
  }

  public BlockMatrix toBlockMatrix() {
    return BlockMatrix.of(map, map, rows);
  }
}
