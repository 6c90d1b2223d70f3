package dev.solenoid.assembly;

import dev.solenoid.element.CellGeometry;
import dev.solenoid.linalg.Dense;

/** Sees each cell's velocity matrix during assembly, since none is kept. */
@FunctionalInterface
public interface CellObserver {
  /** The rows and columns of fixed unknowns are zero. */
  void cell(int cell, CellGeometry geometry, Dense velocityMatrix);
}
