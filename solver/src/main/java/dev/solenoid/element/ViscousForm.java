package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import org.jspecify.annotations.Nullable;

/**
 * A scheme's viscous energy on one cell as a signed sum of squares: over {@code nu |T|}, it is the
 * squared length of {@link #strain} times the scaled unknowns.
 */
interface ViscousForm {
  /**
   * Moves this form, and the kinematics that it was made with, to a cell, which has some number on
   * this rank.
   */
  void update(CellGeometry cell, int index);

  Dense strain();

  /** The first rows of the strain are so many entries of the gradient, each with all its modes. */
  int tensors();

  /** Rows give the polynomials of those modes in the cell basis; null if they are that basis. */
  @Nullable Dense changeOfBasis();

  /** How many of the last rows of the strain count negatively. */
  int negativeRows();

  /** Writes the stress over {@code nu}, in rows (x, y) of cell modes, for values of the strain. */
  void stress(double[] strainValues, Dense coefficients);

  /**
   * The mean square of the stress over {@code nu}, less the velocity's own strain. NaN if the
   * scheme has no stress of its own.
   *
   * @param scaled the velocity's unknowns, times the factors of {@link Element}
   * @param jumps if not null, gets each facet's sum of the squares of the {@link Kinematics}' jumps
   */
  default double mismatch(double[] scaled, double[] strainValues, double @Nullable [] jumps) {
    return Double.NaN;
  }
}
