package dev.solenoid.field;

import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.linalg.Dense;
import dev.solenoid.problem.Spaces;

/**
 * The gradient of the velocity in a straight cell, which is a polynomial. An instance is a
 * workspace for one thread; not collective.
 */
final class StraightGradient {
  private final CellField velocity;
  private final int d;
  private final int modes;

  /**
   * Takes a function's modes to those of its derivatives along the reference axes, side by side.
   */
  private final Dense derivatives;

  private final Dense inReference;
  private final CellField gradient;
  private final double[] entries;
  private int gradientCell = -1;

  StraightGradient(Spaces spaces, CellField velocity) {
    this.velocity = velocity;
    d = spaces.mesh().dimension();
    modes = spaces.layout().pressureModes();
    derivatives = Dense.zeros(spaces.layout().cellModes(), d * modes);
    for (int a = 0; a < d; a++) {
      derivatives
          .part(0, a * modes, derivatives.rows(), modes)
          .copyFrom(spaces.reference().derivative(a).transposed());
    }
    inReference = Dense.zeros(d, d * modes);
    gradient = CellField.zeros(1, d * d, modes);
    entries = new double[d * d];
  }

  /** The entries row by row. They last until the next call. */
  double[] at(int cell, CellGeometry geometry, CellPoint point) {
    if (cell != gradientCell) {
      differentiate(cell, geometry);
    }
    for (int k = 0; k < entries.length; k++) {
      entries[k] = gradient.value(0, k, point.phi());
    }
    return entries;
  }

  private void differentiate(int cell, CellGeometry geometry) {
    inReference.setProduct(velocity.on(cell), derivatives);
    for (int x = 0; x < d; x++) {
      for (int y = 0; y < d; y++) {
        for (int i = 0; i < modes; i++) {
          double entry = 0;
          for (int a = 0; a < d; a++) {
            entry += inReference.get(x, a * modes + i) * geometry.barycentricGradient(a + 1)[y];
          }
          gradient.coefficients()[(x * d + y) * modes + i] = entry;
        }
      }
    }
    gradientCell = cell;
  }
}
