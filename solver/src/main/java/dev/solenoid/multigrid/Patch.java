package dev.solenoid.multigrid;

import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.SymmetricMatrix;
import java.util.Arrays;

/** An exact solve, in double precision, on a few block rows that are too stiff to relax singly. */
final class Patch {
  private final int[] rows;
  private final int size;

  /** The inverse of the lower Cholesky factor, row after row without the zeros. */
  private final double[] inverseFactor;

  private final double[] correction;

  /** The rows keep their l1 term, so that the solve is safe on a cut too. */
  Patch(SymmetricMatrix normalized, float[] damping, int[] rows) {
    this.rows = rows;
    size = normalized.blockSize();
    int unknowns = rows.length * size;
    Dense matrix = Dense.zeros(unknowns, unknowns);
    Panels lower = normalized.lower();
    Dense room = lower.newPanel();
    for (int i = 0; i < rows.length; i++) {
      for (int r = i * size; r < (i + 1) * size; r++) {
        matrix.set(r, r, 1.0 / damping[rows[i]]);
      }
      Dense panel = lower.read(rows[i], room);
      int first = lower.pattern().rowStart()[rows[i]];
      for (int k = first; k < first + lower.pattern().length(rows[i]); k++) {
        int j = Arrays.binarySearch(rows, lower.pattern().column()[k]);
        if (j >= 0) {
          matrix
              .part(j * size, i * size, size, size)
              .copyFrom(panel.part(0, (k - first) * size, size, size).transposed());
        }
      }
    }
    Dense inverse = Dense.zeros(unknowns, unknowns);
    inverse.setIdentity();
    new Cholesky().eliminate(matrix, inverse);
    inverseFactor = Storage.doubles((long) unknowns * (unknowns + 1) / 2);
    for (int i = 0, at = 0; i < unknowns; i++, at += i) {
      System.arraycopy(inverse.data(), inverse.index(i, 0), inverseFactor, at, i + 1);
    }
    correction = Storage.doubles(unknowns);
  }

  int[] rows() {
    return rows;
  }

  /** The correction for a residual. It lasts until the next call. */
  double[] solve(double[] residual) {
    Kernels kernels = Kernels.get();
    Arrays.fill(correction, 0);
    for (int i = 0, at = 0; i < rows.length * size; i++, at += i) {
      double weight = kernels.dot(inverseFactor, at, residual, 0, i + 1);
      kernels.addScaled(weight, inverseFactor, at, correction, 0, i + 1);
    }
    return correction;
  }
}
