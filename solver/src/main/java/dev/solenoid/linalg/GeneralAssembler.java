package dev.solenoid.linalg;

import dev.solenoid.parallel.IndexMap;
import java.util.stream.IntStream;

/** Sums cell matrices into a {@link GeneralMatrix}, in the basis of a symmetric one's scaling. */
public final class GeneralAssembler {
  private final int owned;
  private final int size;
  private final int[] cellBlocks;
  private final int perCell;
  private final int[] order;
  private final int[] places;
  private final GhostRows ghosts;
  private final Panels rows;
  private final Dense half;
  private final Dense scaled;

  /** Takes the arguments of a {@link SymmetricAssembler}. Collective. */
  public GeneralAssembler(
      Precision precision, IndexMap map, int size, int[] cellBlocks, int perCell) {
    this(precision, map, size, cellBlocks, perCell, IntStream.range(0, map.ownedCount()).toArray());
  }

  /** The same with the order in which the owned rows are stored. Collective. */
  public GeneralAssembler(
      Precision precision, IndexMap map, int size, int[] cellBlocks, int perCell, int[] order) {
    this.order = order;
    places = new int[order.length];
    for (int row = 0; row < order.length; row++) {
      places[order[row]] = row;
    }
    this.size = size;
    this.cellBlocks = cellBlocks;
    this.perCell = perCell;
    owned = map.ownedCount();
    BlockPattern local = BlockPattern.ofTable(cellBlocks, perCell).neighbours(map.size());
    ghosts = new GhostRows(map, size, local);
    rows = new Panels(precision, size, size, ghosts.completed(local).reordered(order));
    half = Dense.zeros(perCell * size, perCell * size);
    scaled = Dense.zeros(size, perCell * size);
  }

  /** Starts again from zero, which ends the life of the last result. */
  public void clear() {
    rows.clear();
    ghosts.clear();
  }

  /** Adds {@code W A W'} for a cell's matrix {@code A}. */
  public void add(int cell, Dense matrix, BlockScaling scaling) {
    for (int j = 0; j < perCell; j++) {
      int column = cellBlocks[cell * perCell + j];
      if (column >= 0) {
        half.part(0, j * size, half.rows(), size)
            .setProduct(
                matrix.part(0, j * size, half.rows(), size), scaling.transposedFactor(column));
      }
    }
    for (int i = 0; i < perCell; i++) {
      int row = cellBlocks[cell * perCell + i];
      if (row >= 0) {
        scaled.setProduct(
            scaling.transposedFactor(row).transposed(), half.rowRange(i * size, size));
        addRow(cell, row, scaled);
      }
    }
  }

  /** Adds a matrix that is already in that basis. */
  public void add(int cell, Dense matrix) {
    for (int i = 0; i < perCell; i++) {
      if (cellBlocks[cell * perCell + i] >= 0) {
        addRow(cell, cellBlocks[cell * perCell + i], matrix.rowRange(i * size, size));
      }
    }
  }

  private void addRow(int cell, int row, Dense panel) {
    for (int j = 0; j < perCell; j++) {
      int column = cellBlocks[cell * perCell + j];
      if (column >= 0 && row >= owned) {
        ghosts.add(row, column, panel.part(0, j * size, size, size));
      } else if (column >= 0) {
        rows.add(places[row], column, 1, panel.part(0, j * size, size, size));
      }
    }
  }

  /** Collective. */
  public GeneralMatrix finish() {
    ghosts.exchange((row, column, block) -> rows.add(places[row], column, 1, block));
    return new GeneralMatrix(ghosts.extended, rows, order, places);
  }
}
