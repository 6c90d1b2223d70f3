package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.linalg.BlockProducts;
import dev.solenoid.linalg.GeneralMatrix;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import java.util.Arrays;
import java.util.List;

/**
 * A multigrid cycle for convection and diffusion, on the levels that the diffusion alone has. A
 * coarse level cannot resolve the wind, and its sweeps would diverge, so it gets more viscosity:
 * {@code A_c = P' (A + g V) P}. {@code V} is the matrix of the viscosity {@code rho |w| h} of the
 * finest level, and {@code g} grows like the levels' cells.
 */
public final class ConvectionLevels {
  private static final double FIRST_GAIN = 0.6;

  private static final double COARSENING = 3;
  private static final int SWEEPS = 2;

  private ConvectionLevels() {}

  /**
   * The cycle. Collective.
   *
   * @param matrix in the basis of the hierarchy's finest level
   * @param viscosity {@code V}, with the same pattern
   */
  public static Operator of(
      Hierarchy diffusion, GeneralMatrix matrix, GeneralMatrix viscosity, Precision precision) {
    return level(diffusion, 0, matrix.toBlockMatrix(), viscosity.toBlockMatrix(), precision);
  }

  private static Operator level(
      Hierarchy diffusion,
      int depth,
      BlockMatrix matrix,
      BlockMatrix viscosity,
      Precision precision) {
    if (depth == diffusion.transfers.size()) {
      return new CoarsestSolver(matrix, diffusion.lastCoupled, DenseLu::new);
    }
    Smoother smoother =
        new GeneralSmoother(GeneralMatrix.of(precision, matrix), List.of(), precision, SWEEPS);
    Transfer transfer = diffusion.transfers.get(depth);
    BlockMatrix prolongator = transfer.toBlockMatrix(matrix.rows());
    double gain = FIRST_GAIN * Math.pow(COARSENING, depth);
    // Products keep their blocks of zeros, so both matrices have one pattern on every level.
    Arrays.setAll(matrix.values(), k -> matrix.values()[k] + gain * viscosity.values()[k]);
    return new Cycle(
        smoother,
        transfer,
        level(
            diffusion,
            depth + 1,
            BlockProducts.galerkin(matrix, prolongator),
            BlockProducts.galerkin(viscosity, prolongator),
            precision));
  }
}
