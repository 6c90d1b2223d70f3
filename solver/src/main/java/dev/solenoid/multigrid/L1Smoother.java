package dev.solenoid.multigrid;

import dev.solenoid.linalg.FloatPanels;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.parallel.Halo;
import java.util.Arrays;
import java.util.List;

/**
 * Block Gauss-Seidel within a rank and damped Jacobi between ranks, on a normalized matrix, with
 * optional exact solves on patches of rows after each sweep.
 */
public final class L1Smoother implements Smoother {
  private final int rows;
  private final int size;
  private final int steps;
  private final FloatPanels lower;
  private final FloatPanels upper;
  private final FloatPanels coupling;
  private final float[] damping;
  private final Halo halo;
  private final Patch[] patches;

  /** Rows on a cut or near a patch, whose residual does not follow from the sweep's change. */
  private final int[] irregularRows;

  private final float[] rightSide;
  private final float[] x;

  /** The last sweep's change in {@code x}, and then the residual. */
  private final float[] change;

  private final float[] sum;
  private final double[] patchResidual;

  /** Takes {@code steps} sweeps in each direction. */
  public L1Smoother(SymmetricMatrix normalized, int steps) {
    this(normalized, steps, List.of());
  }

  /** Also solves on patches, each given by its owned rows in ascending order. */
  public L1Smoother(SymmetricMatrix normalized, int steps, List<int[]> patchRows) {
    rows = normalized.map().ownedCount();
    size = normalized.blockSize();
    this.steps = steps;
    lower = FloatPanels.of(normalized.lower());
    upper = FloatPanels.transposeOf(normalized.lower(), rows);
    coupling = FloatPanels.of(normalized.coupling());
    damping = L1Damping.of(normalized);
    halo = new Halo(normalized.map(), size);
    patches = new Patch[patchRows.size()];
    int largestPatch = 0;
    for (int p = 0; p < patches.length; p++) {
      patches[p] = new Patch(normalized, damping, patchRows.get(p));
      largestPatch = Math.max(largestPatch, patchRows.get(p).length);
    }
    irregularRows = findIrregularRows();
    rightSide = Storage.floats((long) rows * size);
    x = Storage.floats((long) normalized.map().size() * size);
    change = Storage.floats((long) rows * size);
    sum = Storage.floats(size);
    patchResidual = Storage.doubles((long) largestPatch * size);
  }

  private int[] findIrregularRows() {
    boolean[] irregular = new boolean[rows];
    for (Patch patch : patches) {
      for (int row : patch.rows()) {
        irregular[row] = true;
        markColumns(lower, row, irregular);
        markColumns(upper, row, irregular);
      }
    }
    int[] found = new int[rows];
    int count = 0;
    for (int row = 0; row < rows; row++) {
      if (irregular[row] || !coupling.isEmpty(row)) {
        found[count++] = row;
      }
    }
    return Arrays.copyOf(found, count);
  }

  private static void markColumns(FloatPanels panels, int row, boolean[] marks) {
    for (int k = panels.rowStart()[row]; k < panels.rowStart()[row + 1]; k++) {
      marks[panels.source()[k] / panels.blockWidth()] = true;
    }
  }

  @Override
  public float[] forward(float[] b) {
    System.arraycopy(b, 0, rightSide, 0, rows * size);
    Arrays.fill(x, 0);
    for (int step = 0; step < steps; step++) {
      if (step == 0) {
        sweepFromZero();
      } else {
        halo.update(x);
        sweep(0, 1);
      }
      for (Patch patch : patches) {
        solve(patch);
      }
    }
    computeResidual();
    return change;
  }

  @Override
  public float[] iterate() {
    return x;
  }

  @Override
  public void backward(float[] result) {
    for (int step = 0; step < steps; step++) {
      halo.update(x);
      for (int p = patches.length - 1; p >= 0; p--) {
        solve(patches[p]);
      }
      sweep(rows - 1, -1);
    }
    System.arraycopy(x, 0, result, 0, rows * size);
  }

  private void sweepFromZero() {
    Kernels kernels = Kernels.get();
    for (int row = 0; row < rows; row++) {
      kernels.multiplyRow(lower, row, 1, x, false, sum);
      kernels.relax(rightSide, sum, damping[row], row * size, size, x, change);
    }
  }

  private void sweep(int first, int direction) {
    for (int count = 0, row = first; count < rows; count++, row += direction) {
      sumOffDiagonal(row, direction);
      Kernels.get().relax(rightSide, sum, damping[row], row * size, size, x, change);
    }
  }

  private void sumOffDiagonal(int row, int direction) {
    Kernels kernels = Kernels.get();
    kernels.multiplyRow(upper, row, direction, x, false, sum);
    kernels.multiplyRow(lower, row, direction, x, true, sum);
    if (!coupling.isEmpty(row)) {
      kernels.multiplyRow(coupling, row, direction, x, true, sum);
    }
  }

  /**
   * A row had no residual when the sweep left it, so all that it has now comes from the later rows'
   * changes. That reads one triangle, and it can overwrite the changes as it goes.
   */
  private void computeResidual() {
    halo.beginUpdate(x);
    upper.multiply(-1, change, 0, change, sum);
    halo.endUpdate(x);
    for (int row : irregularRows) {
      sumOffDiagonal(row, 1);
      for (int i = 0, at = row * size; i < size; i++, at++) {
        change[at] = rightSide[at] - x[at] - sum[i];
      }
    }
  }

  private void solve(Patch patch) {
    int next = 0;
    for (int row : patch.rows()) {
      sumOffDiagonal(row, 1);
      for (int i = 0, at = row * size; i < size; i++, at++) {
        patchResidual[next++] = (double) rightSide[at] - x[at] - sum[i];
      }
    }
    patch.addCorrection(patchResidual, x);
  }

  /** The bytes of matrix data that {@link #forward} and {@link #backward} read together. */
  public long bytesPerCycle() {
    return 2L * steps * (lower.bytes() + upper.bytes() + coupling.bytes());
  }
}
