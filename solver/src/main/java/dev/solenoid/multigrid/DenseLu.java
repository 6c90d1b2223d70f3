package dev.solenoid.multigrid;

import java.util.function.Consumer;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/** Solves in place with a dense matrix that is not symmetric, and has entries of size one. */
final class DenseLu implements Consumer<double[]> {
  /** Lets the rows that coarsening has dropped, and a floating body, be solved for too. */
  private static final double SHIFT = 1e-9;

  private final LinearSolverDense<DMatrixRMaj> factors;
  private final DMatrixRMaj right;
  private final DMatrixRMaj solution;

  DenseLu(double[][] rows) {
    int size = rows.length;
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      System.arraycopy(rows[i], 0, matrix.data, i * size, size);
      matrix.add(i, i, rows[i][i] == 0 ? 1 : SHIFT);
    }
    factors = LinearSolverFactory_DDRM.lu(size);
    factors.setA(matrix);
    right = new DMatrixRMaj(size, 1);
    solution = new DMatrixRMaj(size, 1);
  }

  @Override
  public void accept(double[] x) {
    if (x.length > 0) {
      System.arraycopy(x, 0, right.data, 0, x.length);
      factors.solve(right, solution);
      System.arraycopy(solution.data, 0, x, 0, x.length);
    }
  }
}
