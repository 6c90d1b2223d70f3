package dev.solenoid.linalg;

import dev.solenoid.parallel.IndexMap;
import java.util.stream.IntStream;

/**
 * A distributed matrix that need not be symmetric, with entries of about size one.
 *
 * @param rows whole block rows, with ascending columns, for the owned indices of the map. They are
 *     stored in the order of a sweep, which then reads memory in turn.
 * @param order the index of each stored row
 * @param places the stored row of each index
 */
public record GeneralMatrix(IndexMap map, Panels rows, int[] order, int[] places) {
  public static GeneralMatrix of(Precision precision, BlockMatrix matrix) {
    int[] same = IntStream.range(0, matrix.rowCount()).toArray();
    return new GeneralMatrix(matrix.columns(), matrix.toPanels(precision), same, same);
  }

  public int blockSize() {
    return rows.height();
  }

  /** Adds {@code factor * A x} to {@code y}, for an {@code x} that has its ghosts. */
  public void addProduct(double factor, WorkVector x, WorkVector y) {
    for (int row = 0; row < order.length; row++) {
      rows.addRowProduct(row, factor, x, y, order[row] * rows.height());
    }
  }

  /** With the rows by their indices. */
  public BlockPattern pattern() {
    return rows.pattern().reordered(places);
  }

  /** Of one whose rows are stored by their indices. */
  public BlockMatrix toBlockMatrix() {
    return BlockMatrix.of(map, map, rows);
  }
}
