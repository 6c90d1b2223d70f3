package dev.solenoid.precondition;

import dev.solenoid.linalg.Dense;

/** The workspace for {@code E' A E} on one cell. */
final class Galerkin {
  private final Dense interpolation;
  private final Dense half;
  private final Dense projected;

  Galerkin(int fine, int coarse) {
    interpolation = Dense.zeros(fine, coarse);
    half = Dense.zeros(fine, coarse);
    projected = Dense.zeros(coarse, coarse);
  }

  /** {@code E}, for the caller to fill. */
  Dense interpolation() {
    return interpolation;
  }

  Dense project(Dense matrix) {
    half.setProduct(matrix, interpolation);
    projected.clear();
    projected.addLowerProduct(1, interpolation, half);
    projected.mirrorLower();
    return projected;
  }

  /** The same for a matrix that need not be symmetric. */
  Dense projectGeneral(Dense matrix) {
    half.setProduct(matrix, interpolation);
    projected.setProduct(interpolation.transposed(), half);
    return projected;
  }
}
