package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.FloatPanels;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A prolongator from a coarse space to a fine one, and its transpose, in single precision. Each
 * direction has its own copy of the entries, in the order that lets it add up whole columns.
 */
public final class Transfer {
  private final BlockPattern pattern;
  private final int fineSize;
  private final int coarseSize;
  private final int coarseLength;
  private final float[] byRows;
  private final @Nullable FloatPanels byColumns;
  private final Halo halo;
  private final float[] packed;
  private final float[] sum;

  /**
   * The shape of a prolongator.
   *
   * @param pattern for each owned fine block, the blocks of {@code coarse} that it takes from
   */
  public record Shape(BlockPattern pattern, int fineSize, IndexMap coarse, int coarseSize) {}

  private Transfer(Shape shape, IntFunction<Dense> panels, boolean prolongs) {
    pattern = shape.pattern();
    fineSize = shape.fineSize();
    coarseSize = shape.coarseSize();
    coarseLength = shape.coarse().size() * coarseSize;
    byRows = Storage.floats((long) pattern.blocks() * fineSize * coarseSize);
    byColumns = prolongs ? FloatPanels.zeros(fineSize, coarseSize, pattern) : null;
    halo = new Halo(shape.coarse(), coarseSize);
    packed = Storage.floats((long) pattern.longestRow() * coarseSize);
    sum = Storage.floats(fineSize);
    for (int row = 0; row < pattern.rows(); row++) {
      if (pattern.length(row) > 0) {
        Dense panel = panels.apply(row);
        int first = pattern.rowStart()[row];
        FloatPanels.roundColumns(panel.transposed(), byRows, first * fineSize * coarseSize);
        if (byColumns != null) {
          byColumns.setBlocks(first, panel);
        }
      }
    }
  }

  /** A transfer whose block rows come from a function, which may reuse its result. */
  public static Transfer of(Shape shape, IntFunction<Dense> panels) {
    return new Transfer(shape, panels, true);
  }

  public static Transfer of(BlockMatrix p) {
    BlockPattern pattern = new BlockPattern(p.rowStart(), p.column());
    int height = p.blockRows();
    int width = p.blockColumns();
    Dense panel = Dense.zeros(height, pattern.longestRow() * width);
    return of(
        new Shape(pattern, height, p.columns(), width),
        row -> {
          for (int slot = 0; slot < pattern.length(row); slot++) {
            int at = (p.rowStart()[row] + slot) * height * width;
            panel
                .part(0, slot * width, height, width)
                .copyFrom(Dense.packed(p.values(), at, height, width));
          }
          return panel.part(0, 0, height, pattern.length(row) * width);
        });
  }

  /** A transfer in half the memory, which can only restrict. */
  public static Transfer restrictionOf(Shape shape, IntFunction<Dense> panels) {
    return new Transfer(shape, panels, false);
  }

  /** A coarse vector with room for the ghosts. */
  public float[] newCoarseVector() {
    return Storage.floats(coarseLength);
  }

  /** Sets {@code coarse}, from {@link #newCoarseVector}, to {@code P' fine}. Collective. */
  public void restrict(float[] fine, float[] coarse) {
    Arrays.fill(coarse, 0);
    for (int row = 0; row < pattern.rows(); row++) {
      restrictRow(row, fine, coarse);
    }
    halo.addToOwners(coarse);
  }

  private void restrictRow(int row, float[] fine, float[] coarse) {
    int from = pattern.rowStart()[row];
    int blocks = pattern.length(row);
    int at = from * fineSize * coarseSize;
    Kernels.get()
        .multiplyPanel(byRows, at, blocks * coarseSize, fineSize, fine, row * fineSize, packed);
    for (int slot = 0; slot < blocks; slot++) {
      int target = pattern.column()[from + slot] * coarseSize;
      for (int i = 0; i < coarseSize; i++) {
        coarse[target + i] += packed[slot * coarseSize + i];
      }
    }
  }

  /** Adds {@code P coarse} to {@code fine}. Both come from {@link Storage}. Collective. */
  public void addProlonged(float[] coarse, float[] fine) {
    if (byColumns == null) {
      throw new IllegalStateException("this transfer only restricts");
    }
    halo.update(coarse);
    for (int row = 0; row < pattern.rows(); row++) {
      Kernels.get().multiplyRow(byColumns, row, coarse, packed, false, sum);
      Kernels.get().update(1, fine, row * fineSize, fineSize, 1, sum);
    }
  }
}
