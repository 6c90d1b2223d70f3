package dev.solenoid.precondition;

import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Panels;
import dev.solenoid.multigrid.Transfer;

/**
 * Writes an interpolation {@code E} between two spaces in their normalized bases: {@code Wf'^-1 E
 * Wc'}.
 */
final class ScaledTransfer {
  private ScaledTransfer() {}

  /** Gives an interpolation's block rows in physical units. */
  @FunctionalInterface
  interface Rows {
    /** Overwrites {@code panel}, whose blocks are those of the pattern's row. */
    void write(int row, Dense panel);
  }

  static void fill(Transfer transfer, BlockScaling fine, BlockScaling coarse, Rows rows) {
    Panels panels = transfer.panels();
    BlockPattern pattern = panels.pattern();
    Dense physical = panels.newPanel();
    Dense scaled = panels.newPanel();
    Cholesky cholesky = new Cholesky();
    for (int row = 0; row < pattern.rows(); row++) {
      int width = pattern.length(row) * panels.blockWidth();
      if (width > 0) {
        Dense panel = physical.part(0, 0, panels.height(), width);
        rows.write(row, panel);
        coarse.scaleColumns(1, panel, pattern.column(), pattern.rowStart()[row], scaled);
        cholesky.solveUpper(fine.transposedFactor(row), scaled.part(0, 0, panels.height(), width));
        panels.write(row, scaled);
      }
    }
  }
}
