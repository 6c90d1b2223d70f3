package dev.solenoid.model;

import dev.solenoid.fault.Wording;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.ScalarField;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A permeability.
 *
 * @param scalar positive, and infinite in free fluid; it counts only where there are no rows
 * @param rows those of a tensor without a {@link #faultOf fault}, or none
 */
public record Medium(Coefficient scalar, double[][] rows) {
  private static final Coefficient ONE = Coefficient.of(ScalarField.constant(1));
  private static final double ASYMMETRY = 1e-4;

  /** Below this share of the largest entry, an eigenvalue is lost in the inverse's round-off. */
  private static final double SINGULAR = 1e-12;

  public static Medium isotropic(Coefficient permeability) {
    return new Medium(permeability, new double[0][]);
  }

  public static Medium anisotropic(double[][] rows) {
    return new Medium(ONE, rows);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Medium medium
        && scalar.equals(medium.scalar)
        && Arrays.deepEquals(rows, medium.rows);
  }

  @Override
  public int hashCode() {
    return scalar.hashCode();
  }

  /** What keeps some rows from being a permeability, as the rest of a sentence. */
  public static Optional<String> faultOf(double[][] rows) {
    int d = rows.length;
    if (d < 2 || d > 3 || Arrays.stream(rows).anyMatch(row -> row.length != d)) {
      return Optional.of(" must have 2 rows of 2 numbers, or 3 rows of 3.");
    }
    double largest =
        Arrays.stream(rows).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElseThrow();
    DMatrixRMaj shifted = new DMatrixRMaj(d, d);
    for (int i = 0; i < d; i++) {
      for (int j = 0; j < d; j++) {
        if (Math.abs(rows[i][j] - rows[j][i]) > ASYMMETRY * largest) {
          return Optional.of(
              " must be symmetric, but has "
                  + Wording.number(rows[i][j])
                  + " opposite "
                  + Wording.number(rows[j][i])
                  + ".");
        }
        shifted.set(i, j, (rows[i][j] + rows[j][i]) / (2 * largest) - (i == j ? SINGULAR : 0));
      }
    }
    return !MatrixFeatures_DDRM.hasUncountable(shifted)
            && MatrixFeatures_DDRM.isPositiveDefinite(shifted)
        ? Optional.empty()
        : Optional.of(
            " must be finite and positive definite. Give a direction in which nothing flows a small permeability, such as a hundredth of the largest.");
  }
}
