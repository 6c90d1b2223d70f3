package dev.solenoid.multigrid;

import dev.solenoid.direct.BlockFactors;
import dev.solenoid.direct.Elimination;
import dev.solenoid.direct.UpperRows;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.LocalMatrix;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A smoother followed by exact solves on patches of rows, which may overlap and may hold ghosts. A
 * rank takes its patches one after the other, starting from the residual before the pass. Where two
 * ranks correct a row, it gets their mean.
 */
public final class PatchSmoother implements Smoother {
  private final L1Smoother sweeps;
  private final LocalMatrix matrix;
  private final int size;
  private final int ownedUnknowns;
  private final int[][] patchRows;
  private final BlockFactors factors;

  /** Only ranks with a patch at their border send anything. */
  private final Halo halo;

  /** The rows that are in patches of two ranks. */
  private final int[] sharedRows;

  /** The owned rows that are in a patch of any rank, or have a block for such a row. */
  private final int[] nearRows;

  private final WorkVector residual;
  private final WorkVector correction;

  /** Collective. */
  public PatchSmoother(
      L1Smoother sweeps,
      LocalMatrix matrix,
      List<Patch> patches,
      UpperRows workspace,
      Precision precision) {
    this.sweeps = sweeps;
    this.matrix = matrix;
    IndexMap map = matrix.whole().map();
    size = matrix.whole().blockSize();
    ownedUnknowns = map.ownedCount() * size;
    patchRows = patches.stream().map(Patch::rows).toArray(int[][]::new);
    Dense room = matrix.newPanel();
    factors =
        new BlockFactors(
            precision,
            workspace,
            patches.stream().map(patch -> Elimination.definite(patch.fill())).toList(),
            (which, target) -> patches.get(which).write(matrix, target, i -> i, room));
    long[] ranks = new long[map.size()];
    Arrays.stream(patchRows).flatMapToInt(Arrays::stream).forEach(row -> ranks[row] = 1);
    map.reduceEverywhere(ranks, Reduction.SUM);
    sharedRows = IntStream.range(0, map.ownedCount()).filter(row -> ranks[row] > 1).toArray();
    nearRows =
        IntStream.range(0, map.ownedCount())
            .filter(
                row ->
                    ranks[row] > 0
                        || meets(matrix.whole().lower().pattern(), row, ranks)
                        || meets(matrix.whole().coupling().pattern(), row, ranks))
            .toArray();
    long[] moved = withNeighbours(ranks);
    halo = new Halo(map, size, row -> moved[row] > 0);
    residual = sweeps.spare();
    correction = WorkVector.zeros(precision, (long) map.size() * size);
  }

  /** Marks the rows in patches, and the ghosts that those have blocks for. Collective. */
  private long[] withNeighbours(long[] inPatch) {
    long[] marks = inPatch.clone();
    BlockPattern coupling = matrix.whole().coupling().pattern();
    for (int row = 0; row < coupling.rows(); row++) {
      for (int k = coupling.rowStart()[row]; k < coupling.rowStart()[row + 1]; k++) {
        marks[coupling.column()[k]] |= inPatch[row];
      }
    }
    matrix.whole().map().reduceEverywhere(marks, Reduction.MAX);
    return marks;
  }

  private static boolean meets(BlockPattern pattern, int row, long[] marks) {
    for (int k = pattern.rowStart()[row]; k < pattern.rowStart()[row + 1]; k++) {
      if (marks[pattern.column()[k]] > 0) {
        return true;
      }
    }
    return false;
  }

  @Override
  public WorkVector forward(WorkVector b, WorkVector room) {
    WorkVector rest = sweeps.forward(b, room);
    residual.copyFrom(rest, ownedUnknowns);
    pass(false);
    subtractProduct(correction, rest);
    return rest;
  }

  @Override
  public WorkVector iterate() {
    return sweeps.iterate();
  }

  @Override
  public void backward(WorkVector b, WorkVector x) {
    residual.copyFrom(b, ownedUnknowns);
    subtractProduct(iterate(), residual);
    pass(true);
    sweeps.backward(b, x);
  }

  /** Turns {@link #residual} into {@link #correction}, and adds that to the iterate. */
  private void pass(boolean backwards) {
    residual.updateGhosts(halo);
    correction.clear();
    for (int k = 0; k < patchRows.length; k++) {
      solve(backwards ? patchRows.length - 1 - k : k);
    }
    correction.addToOwners(halo);
    for (int row : sharedRows) {
      correction.copyFrom(0.5, correction, row * size, row * size, size);
    }
    iterate().add(1, correction, ownedUnknowns);
  }

  /**
   * {@link #residual} lacks {@code L} times the correction, which each row subtracts as it needs.
   */
  private void solve(int patch) {
    int[] rows = patchRows[patch];
    WorkVector local = factors.vector();
    for (int i = 0; i < rows.length; i++) {
      local.copyFrom(1, residual, rows[i] * size, i * size, size);
      matrix.lower(rows[i]).addRowProduct(rows[i], -1, correction, local, i * size);
    }
    factors.solve(patch);
    for (int i = 0; i < rows.length; i++) {
      for (int r = 0; r < size; r++) {
        correction.add(rows[i] * size + r, local.get(i * size + r));
        residual.add(rows[i] * size + r, -local.get(i * size + r));
      }
      matrix.lower(rows[i]).addTransposedRowProduct(rows[i], -1, local, i * size, residual);
    }
  }

  /** Subtracts {@code A x}: on the patches' rows, or on all if {@code x} is zero outside those. */
  private void subtractProduct(WorkVector x, WorkVector sum) {
    x.updateGhosts(halo);
    sum.add(-1, x, ownedUnknowns);
    SymmetricMatrix whole = matrix.whole();
    for (int row : nearRows) {
      whole.lower().addRowProduct(row, -1, x, sum, row * size);
      whole.lower().addTransposedRowProduct(row, -1, x, row * size, sum);
      whole.coupling().addRowProduct(row, -1, x, sum, row * size);
    }
  }
}
