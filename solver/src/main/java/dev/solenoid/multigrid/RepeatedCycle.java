package dev.solenoid.multigrid;

import dev.solenoid.linalg.FloatOperator;
import dev.solenoid.linalg.SymmetricMatrix;

/**
 * Applies a cycle again to its own residual. That residual is formed in double: in float, round-off
 * would swamp it wherever a stiff region moves almost rigidly.
 */
final class RepeatedCycle implements FloatOperator {
  private final SymmetricMatrix matrix;
  private final FloatOperator cycle;
  private final int count;
  private final double[] solution;
  private final double[] product;
  private final float[] residual;
  private final float[] correction;

  RepeatedCycle(SymmetricMatrix matrix, FloatOperator cycle, int count) {
    this.matrix = matrix;
    this.cycle = cycle;
    this.count = count;
    int unknowns = matrix.map().ownedCount() * matrix.blockSize();
    solution = new double[unknowns];
    product = new double[unknowns];
    residual = new float[unknowns];
    correction = new float[unknowns];
  }

  @Override
  public void apply(float[] b, float[] x) {
    cycle.apply(b, x);
    for (int repeat = 1; repeat < count; repeat++) {
      for (int i = 0; i < solution.length; i++) {
        solution[i] = x[i];
      }
      matrix.apply(solution, product);
      for (int i = 0; i < residual.length; i++) {
        residual[i] = (float) (b[i] - product[i]);
      }
      cycle.apply(residual, correction);
      for (int i = 0; i < correction.length; i++) {
        x[i] += correction[i];
      }
    }
  }
}
