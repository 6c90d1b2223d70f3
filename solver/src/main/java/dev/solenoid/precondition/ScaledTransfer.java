package dev.solenoid.precondition;

import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import dev.solenoid.multigrid.Transfer;

/** Writes an interpolation between two spaces in their normalized bases. */
final class ScaledTransfer {
  private ScaledTransfer() {}

  /** Gives an interpolation's block rows in physical units. */
  @FunctionalInterface
  interface Rows {
    /** Overwrites {@code panel}, whose blocks are those of the pattern's row. */
    void write(int row, Dense panel);
  }

  static Transfer of(Transfer.Shape shape, BlockScaling fine, BlockScaling coarse, Rows rows) {
    BlockPattern pattern = shape.pattern();
    int height = shape.fineSize();
    int widest = pattern.longestRow() * shape.coarseSize() + Dense.ALIGNMENT;
    Dense physical = Dense.zeros(height, widest);
    Dense scaled = Dense.zeros(height, widest);
    Cholesky cholesky = new Cholesky();
    return new Transfer(
        shape,
        row -> {
          int width = pattern.length(row) * shape.coarseSize();
          Dense panel = physical.part(0, 0, height, width);
          rows.write(row, panel);
          coarse.scaleColumns(panel, pattern.column(), pattern.rowStart()[row], scaled);
          Dense result = scaled.part(0, 0, height, width);
          cholesky.solveUpper(fine.transposedFactor(row), result);
          return result;
        });
  }
}
