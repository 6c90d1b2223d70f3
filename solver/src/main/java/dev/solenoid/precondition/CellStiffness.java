package dev.solenoid.precondition;

import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Vectors;
import dev.solenoid.linalg.Dense;

/** The matrix of a scalar problem on the linear functions of one cell at a time. */
@FunctionalInterface
interface CellStiffness {
  /** Overwrites the matrix, for a cell whose map is up to date. */
  void write(int cell, CellGeometry geometry, Dense matrix);

  /** Writes that of {@code -div(c grad)}. */
  static void ofDiffusion(CellGeometry cell, double coefficient, Dense matrix) {
    for (int i = 0; i < matrix.rows(); i++) {
      for (int j = 0; j < matrix.rows(); j++) {
        double slopes = Vectors.dot(cell.barycentricGradient(i), cell.barycentricGradient(j));
        matrix.set(i, j, coefficient * cell.volume() * slopes);
      }
    }
  }
}
