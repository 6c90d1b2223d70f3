package dev.solenoid.assembly;

import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CondensedCell;

/** Sees each cell's matrices during assembly, since none is kept. */
@FunctionalInterface
public interface CellObserver {
  /** The rows and columns of fixed unknowns are zero. */
  void cell(int cell, CellGeometry geometry, CondensedCell matrices);
}
