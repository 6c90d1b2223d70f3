package dev.solenoid.multigrid;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.SymmetricMatrix;

/**
 * The damping that makes Gauss-Seidel converge although ghosts lag behind: a diagonal block grows
 * by half the sum {@code s} of the 2-norms of its row's off-rank blocks, less a slack. The sweeps
 * converge as long as it grows by more than {@code (s - 1) / 2}.
 */
final class L1Damping {
  /** Each squaring halves the logarithm of the bound's excess; three leave a few percent. */
  private static final int SQUARINGS = 3;

  /**
   * Of the half that convergence would allow. It saves a twentieth of the iterations on small
   * parts.
   */
  private static final double SLACK = 0.3;

  private final Dense copy;
  private Dense power;
  private Dense square;

  L1Damping(int size) {
    copy = Dense.zeros(size, size);
    power = Dense.zeros(size, size);
    square = Dense.zeros(size, size);
  }

  /** The factor on each owned row's update, which is {@code relaxation} away from other ranks. */
  static float[] of(SymmetricMatrix normalized, double relaxation) {
    L1Damping norms = new L1Damping(normalized.blockSize());
    Panels coupling = normalized.coupling();
    Dense room = coupling.newPanel();
    int size = normalized.blockSize();
    float[] damping = new float[normalized.map().ownedCount()];
    for (int row = 0; row < damping.length; row++) {
      double sum = 0;
      Dense panel = coupling.read(row, room);
      for (int at = 0; at < panel.columns(); at += size) {
        sum += norms.upperBound(panel.part(0, at, size, size));
      }
      damping[row] = (float) factor(sum, relaxation);
    }
    return damping;
  }

  static double factor(double sum, double relaxation) {
    return Math.min(relaxation, 1 / (1 + sum / 2 - SLACK));
  }

  /** The 2-norm from above, by a root of the trace of a high power of {@code B'B}. */
  double upperBound(Dense block) {
    copy.copyFrom(block);
    power.setProduct(copy.transposed(), copy);
    for (int k = 0; k < SQUARINGS; k++) {
      square.setProduct(power, power);
      Dense spare = power;
      power = square;
      square = spare;
    }
    double trace = 0;
    for (int i = 0; i < power.rows(); i++) {
      trace += power.get(i, i);
    }
    return Math.pow(Math.max(trace, 0), 0.5 / (1 << SQUARINGS));
  }
}
