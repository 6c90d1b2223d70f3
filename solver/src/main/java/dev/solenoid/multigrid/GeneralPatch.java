package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.GeneralMatrix;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.SmallInverse;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;

/**
 * The block LU factors of the owned rows of a {@link Patch}, in a matrix that is not symmetric. Its
 * symmetric part is positive, so the patch's own order needs no pivots.
 */
final class GeneralPatch {
  private final Panels matrix;
  private final int size;
  private final int[] rows;
  private final int[] places;

  /** Row i has the multipliers of its column, transposed. */
  private final Panels lower;

  private final Panels upper;
  private final Panels inverses;
  private final WorkVector local;
  private final WorkVector solution;

  GeneralPatch(GeneralMatrix whole, Patch patch, Precision precision) {
    matrix = whole.rows();
    places = whole.places();
    size = matrix.height();
    rows = patch.rows();
    BlockPattern fill = patch.fill();
    lower = new Panels(precision, size, size, fill);
    upper = new Panels(precision, size, size, fill);
    inverses = new Panels(precision, size, size, BlockPattern.diagonal(rows.length));
    local = WorkVector.zeros(precision, (long) rows.length * size);
    solution = WorkVector.zeros(precision, (long) rows.length * size);
    Blocks blocks = new Blocks(fill, size);
    Dense room = matrix.newPanel();
    for (int i = 0; i < rows.length; i++) {
      if (isOwned(rows[i])) {
        copyRow(i, patch, matrix.read(places[rows[i]], room), blocks);
      }
    }
    factor(fill, blocks);
  }

  private boolean isOwned(int row) {
    return row < matrix.rows();
  }

  private void copyRow(int i, Patch patch, Dense panel, Blocks blocks) {
    BlockPattern pattern = matrix.pattern();
    for (int slot = 0; slot < pattern.length(places[rows[i]]); slot++) {
      int column = pattern.column()[pattern.rowStart()[places[rows[i]]] + slot];
      if (isOwned(column) && patch.position(column) >= 0) {
        blocks.at(i, patch.position(column)).copyFrom(panel.part(0, slot * size, size, size));
      }
    }
  }

  private void factor(BlockPattern fill, Blocks blocks) {
    Dense multiplier = Dense.zeros(size, size);
    Dense lowerPanel = lower.newPanel();
    Dense upperPanel = upper.newPanel();
    for (int i = 0; i < rows.length; i++) {
      Dense inverse = blocks.at(i, i);
      SmallInverse.invert(inverse);
      inverses.write(i, inverse);
      int first = fill.rowStart()[i];
      for (int slot = 0; slot < fill.length(i); slot++) {
        int j = fill.column()[first + slot];
        multiplier.setProduct(blocks.at(j, i), inverse);
        lowerPanel.part(0, slot * size, size, size).copyFrom(multiplier.transposed());
        upperPanel.part(0, slot * size, size, size).copyFrom(blocks.at(i, j));
        for (int k = first; k < first + fill.length(i); k++) {
          blocks.at(j, fill.column()[k]).addProduct(-1, multiplier, blocks.at(i, fill.column()[k]));
        }
      }
      lower.write(i, lowerPanel);
      upper.write(i, upperPanel);
    }
  }

  /** Makes the residual of {@code A x = b} zero on these rows. */
  void relax(WorkVector b, WorkVector x) {
    local.clear();
    for (int i = 0; i < rows.length; i++) {
      if (isOwned(rows[i])) {
        local.copyFrom(1, b, rows[i] * size, i * size, size);
        matrix.addRowProduct(places[rows[i]], -1, x, local, i * size);
      }
    }
    for (int i = 0; i < rows.length; i++) {
      lower.addTransposedRowProduct(i, -1, local, i * size, local);
    }
    solution.clear();
    for (int i = rows.length - 1; i >= 0; i--) {
      upper.addRowProduct(i, -1, solution, local, i * size);
      inverses.addRowProduct(i, 1, local, solution, i * size);
      for (int r = 0; r < size; r++) {
        x.add(rows[i] * size + r, solution.get(i * size + r));
      }
    }
  }

  /** The matrix during elimination: its diagonal, the fill above it, and that below it. */
  private record Blocks(BlockPattern fill, int size, double[] values) {
    Blocks(BlockPattern fill, int size) {
      this(fill, size, Storage.doubles((fill.rows() + 2L * fill.blocks()) * size * size));
    }

    Dense at(int i, int j) {
      int place =
          i == j
              ? i
              : fill.rows() + 2 * fill.find(Math.min(i, j), Math.max(i, j)) + (i < j ? 0 : 1);
      return Dense.packed(values, place * size * size, size, size);
    }
  }
}
