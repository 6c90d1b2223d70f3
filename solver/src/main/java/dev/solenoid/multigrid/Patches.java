package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.linalg.WorkVector;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The exact solves of an {@link L1Smoother}, one patch after the other. */
final class Patches {
  private final int size;
  private final Panels lower;
  private final Panels coupling;

  /** The rows of {@code L'} that lie in a patch. */
  private final Panels upper;

  private final Patch[] patches;
  private final WorkVector local;
  private final double[] values;

  Patches(SymmetricMatrix normalized, Precision precision, float[] damping, List<int[]> patchRows) {
    size = normalized.blockSize();
    lower = normalized.lower();
    coupling = normalized.coupling();
    patches =
        patchRows.stream().map(rows -> new Patch(normalized, damping, rows)).toArray(Patch[]::new);
    upper = upperRows(precision, patchRows);
    int largest = patchRows.stream().mapToInt(rows -> rows.length).max().orElse(0) * size;
    local = WorkVector.zeros(precision, largest);
    values = Storage.doubles(largest);
  }

  private Panels upperRows(Precision precision, List<int[]> patchRows) {
    BitSet inPatch = new BitSet();
    patchRows.forEach(rows -> Arrays.stream(rows).forEach(inPatch::set));
    BlockPattern needed =
        lower.pattern().select(inPatch.isEmpty() ? 0 : lower.rows(), (i, j) -> inPatch.get(j));
    Panels rows = new Panels(precision, size, size, needed.transposed(inPatch.length()));
    Dense room = lower.newPanel();
    for (int row = 0; row < needed.rows(); row++) {
      for (int k = needed.rowStart()[row]; k < needed.rowStart()[row + 1]; k++) {
        int slot = lower.pattern().find(row, needed.column()[k]) - lower.pattern().rowStart()[row];
        rows.add(
            needed.column()[k],
            row,
            1,
            lower.read(row, room).part(0, slot * size, size, size).transposed());
      }
    }
    return rows;
  }

  /** Follows a forward sweep, and keeps its {@code L' x} and {@code b - x - L x} up to date. */
  void forward(WorkVector x, WorkVector pending, WorkVector rest) {
    for (Patch patch : patches) {
      int[] rows = patch.rows();
      for (int i = 0; i < rows.length; i++) {
        for (int r = 0; r < size; r++) {
          local.set(i * size + r, rest.get(rows[i] * size + r) - pending.get(rows[i] * size + r));
        }
        coupling.addRowProduct(rows[i], -1, x, local, i * size);
      }
      solve(patch, x);
      for (int i = 0; i < rows.length; i++) {
        for (int r = 0; r < size; r++) {
          rest.add(rows[i] * size + r, -local.get(i * size + r));
        }
        upper.addTransposedRowProduct(rows[i], -1, local, i * size, rest);
        lower.addTransposedRowProduct(rows[i], 1, local, i * size, pending);
      }
    }
  }

  /** Goes before a backward sweep. */
  void backward(WorkVector b, WorkVector x) {
    for (int p = patches.length - 1; p >= 0; p--) {
      int[] rows = patches[p].rows();
      for (int i = 0; i < rows.length; i++) {
        for (int r = 0; r < size; r++) {
          local.set(i * size + r, b.get(rows[i] * size + r) - x.get(rows[i] * size + r));
        }
        lower.addRowProduct(rows[i], -1, x, local, i * size);
        upper.addRowProduct(rows[i], -1, x, local, i * size);
        coupling.addRowProduct(rows[i], -1, x, local, i * size);
      }
      solve(patches[p], x);
    }
  }

  /** Turns the residual in {@link #local} into a correction, and adds that. */
  private void solve(Patch patch, WorkVector x) {
    int count = patch.rows().length * size;
    for (int k = 0; k < count; k++) {
      values[k] = local.get(k);
    }
    double[] correction = patch.solve(values);
    for (int i = 0, k = 0; i < patch.rows().length; i++) {
      for (int r = 0; r < size; r++, k++) {
        local.set(k, correction[k]);
        x.add(patch.rows()[i] * size + r, local.get(k));
      }
    }
  }
}
