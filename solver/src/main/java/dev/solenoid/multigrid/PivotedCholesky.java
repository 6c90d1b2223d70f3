package dev.solenoid.multigrid;

import java.util.Arrays;

/**
 * A dense Cholesky factorization for semidefinite matrices with entries of size one. The largest
 * pivot goes first, so the null space shows at the end, where the identity stands in for it. A
 * solve is thus always positive definite, and exact for a right-hand side in the range. EJML has no
 * Cholesky factorization with pivots.
 */
final class PivotedCholesky {
  /** Smaller pivots are taken for round-off. */
  private static final double NULL_PIVOT = 1e-11;

  private final int[] order;
  private final double[][] lower;
  private final double[] work;
  private final int rank;

  /** Factors the symmetric matrix, which is left as it is. */
  PivotedCholesky(double[][] matrix) {
    int n = matrix.length;
    order = new int[n];
    Arrays.setAll(order, i -> i);
    lower = new double[n][n];
    work = new double[n];
    double[] remainder = new double[n];
    Arrays.setAll(remainder, i -> matrix[i][i]);
    int step = 0;
    while (step < n && choosePivot(step, remainder) > NULL_PIVOT) {
      eliminate(step, matrix[order[step]], remainder);
      step++;
    }
    rank = step;
    for (int i = rank; i < n; i++) {
      lower[order[i]][i] = 1;
    }
  }

  /** The unknowns whose rows are, up to round-off, combinations of the others. */
  int[] dependentUnknowns() {
    return Arrays.copyOfRange(order, rank, order.length);
  }

  /** Overwrites the right-hand side with the solution. */
  void solve(double[] x) {
    for (int i = 0; i < order.length; i++) {
      double[] row = lower[order[i]];
      work[i] = (x[order[i]] - dot(row, work, i)) / row[i];
    }
    for (int i = order.length - 1; i >= 0; i--) {
      double[] row = lower[order[i]];
      x[order[i]] = work[i] / row[i];
      subtract(x[order[i]], row, work, i);
    }
  }

  private double choosePivot(int step, double[] remainder) {
    int best = step;
    for (int i = step + 1; i < order.length; i++) {
      if (remainder[order[i]] > remainder[order[best]]) {
        best = i;
      }
    }
    int chosen = order[best];
    order[best] = order[step];
    order[step] = chosen;
    return remainder[chosen];
  }

  private void eliminate(int step, double[] column, double[] remainder) {
    double[] pivotRow = lower[order[step]];
    pivotRow[step] = Math.sqrt(remainder[order[step]]);
    for (int i = step + 1; i < order.length; i++) {
      double[] row = lower[order[i]];
      row[step] = (column[order[i]] - dot(row, pivotRow, step)) / pivotRow[step];
      remainder[order[i]] -= row[step] * row[step];
    }
  }

  private static double dot(double[] x, double[] y, int length) {
    // Two sums, so that an addition need not wait for the one before it.
    double even = length % 2 == 0 ? 0 : x[length - 1] * y[length - 1];
    double odd = 0;
    for (int i = 0; i < length - 1; i += 2) {
      even += x[i] * y[i];
      odd += x[i + 1] * y[i + 1];
    }
    return even + odd;
  }

  private static void subtract(double factor, double[] x, double[] y, int length) {
    for (int i = 0; i < length; i++) {
      y[i] -= factor * x[i];
    }
  }
}
