package dev.solenoid.element;

import dev.solenoid.fault.InputException;
import java.util.Locale;

/** The fault for a cell so flat that its matrix is lost in round-off. */
final class DegenerateCell {
  private DegenerateCell() {}

  static InputException fault(CellGeometry cell) {
    double[] corner = cell.corner(0);
    return new InputException(
        String.format(
            Locale.ROOT,
            "the mesh has a cell at (%g, %g, %g) that is too flat to compute with. Remesh, or"
                + " optimise the mesh there.",
            corner[0],
            corner[1],
            corner[2]));
  }
}
