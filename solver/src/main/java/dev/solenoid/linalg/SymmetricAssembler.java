package dev.solenoid.linalg;

import dev.solenoid.parallel.IndexMap;

/**
 * Sums cell matrices into a {@link SymmetricMatrix}. Rows of other ranks travel once, at the end.
 */
public final class SymmetricAssembler {
  private final IndexMap map;
  private final int size;
  private final int[] cellBlocks;
  private final int perCell;
  private final BlockSums sums;

  private final GhostRows ghosts;

  private double gain;
  private boolean finished;

  /**
   * Finds the pattern. The matrix's map extends {@code map} by more ghosts. Collective.
   *
   * @param cellBlocks {@code perCell} local block indices for each cell; negative ones are left out
   */
  public SymmetricAssembler(
      Precision precision, IndexMap map, int size, int[] cellBlocks, int perCell) {
    this.map = map;
    this.size = size;
    this.cellBlocks = cellBlocks;
    this.perCell = perCell;
    BlockPattern local = BlockPattern.ofTable(cellBlocks, perCell).neighbours(map.size());
    ghosts = new GhostRows(map, size, local);
    sums = new BlockSums(precision, ghosts.extended, size, ghosts.completed(local));
  }

  /** Adds a cell's matrix, whose blocks are in the order of {@code cellBlocks}. */
  public void add(int cell, Dense cellMatrix) {
    start();
    if (gain == 0) {
      double trace = 0;
      for (int i = 0; i < cellMatrix.rows(); i++) {
        trace += Math.abs(cellMatrix.get(i, i));
      }
      gain = trace > 0 ? Math.scalb(1.0, -Math.getExponent(trace)) : 0;
    }
    for (int i = 0; i < perCell; i++) {
      int row = cellBlocks[cell * perCell + i];
      for (int j = 0; j < perCell && row >= 0; j++) {
        int column = cellBlocks[cell * perCell + j];
        if (column >= 0 && row >= map.ownedCount()) {
          ghosts.add(row, column, cellMatrix.part(i * size, j * size, size, size));
        } else if (column >= 0 && sums.keeps(row, column)) {
          sums.add(row, column, gain, cellMatrix.part(i * size, j * size, size, size));
        }
      }
    }
  }

  private void start() {
    if (finished) {
      sums.clear();
      ghosts.clear();
      gain = 0;
      finished = false;
    }
  }

  /** A power of two near one over the entries that have been added, or zero before the first. */
  public double gain() {
    return gain;
  }

  /**
   * Sends the ghost rows to their owners, and normalizes the sum. Cells that are added after this
   * start a new matrix in the same memory. Collective.
   *
   * @param regularization the fraction of each diagonal block's trace to add to its diagonal
   */
  public Normalized finish(double regularization) {
    start();
    finished = true;
    gain = gain == 0 ? 1 : gain;
    ghosts.exchange((row, column, block) -> sums.add(row, column, gain, block));
    return sums.normalize(gain, regularization);
  }

  /** The result of the last {@link #finish}, with this rank's share of the ghosts' rows. */
  public LocalMatrix local(Normalized result) {
    BlockPattern pattern = ghosts.outgoing.select(ghosts.outgoing.rows(), (i, j) -> j < i);
    Panels rows = new Panels(Precision.DOUBLE, size, size, pattern);
    for (int row = map.ownedCount(); row < map.size(); row++) {
      for (int k = pattern.rowStart()[row]; k < pattern.rowStart()[row + 1]; k++) {
        rows.add(row, pattern.column()[k], gain, ghosts.block(row, pattern.column()[k]));
      }
    }
    result.scaling().scaleBothSides(1 / gain, rows);
    return new LocalMatrix(result.matrix(), rows);
  }
}
