package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.FloatPanels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import java.util.function.IntFunction;

/**
 * A prolongator from a coarse space to a fine one, and its transpose, in single precision. Each
 * direction has its own copy of the entries, in the order that lets it add up whole columns. All
 * vectors come from {@link Storage}.
 */
public final class Transfer {
  private final FloatPanels prolongation;
  private final FloatPanels restriction;
  private final Halo halo;
  private final float[] sum;

  /**
   * The shape of a prolongator.
   *
   * @param pattern for each owned fine block, the blocks of {@code coarse} that it takes from
   */
  public record Shape(BlockPattern pattern, int fineSize, IndexMap coarse, int coarseSize) {}

  /** Takes each block row from a function, which may reuse its result. */
  public Transfer(Shape shape, IntFunction<Dense> panels) {
    BlockPattern pattern = shape.pattern();
    BlockPattern transposed = pattern.transposed(shape.coarse().size());
    int height = shape.fineSize();
    int width = shape.coarseSize();
    prolongation = FloatPanels.zeros(height, width, pattern);
    restriction = FloatPanels.zeros(width, height, transposed);
    halo = new Halo(shape.coarse(), width);
    sum = Storage.floats(Math.max(height, width));
    int[] next = transposed.rowStart().clone();
    for (int row = 0; row < pattern.rows(); row++) {
      if (pattern.length(row) > 0) {
        setRow(pattern, row, panels.apply(row), next);
      }
    }
  }

  private void setRow(BlockPattern pattern, int row, Dense panel, int[] next) {
    int width = prolongation.blockWidth();
    for (int slot = 0, k = pattern.rowStart()[row]; slot < pattern.length(row); slot++, k++) {
      Dense block = panel.part(0, slot * width, prolongation.height(), width);
      prolongation.setBlock(k, block);
      restriction.setBlock(next[pattern.column()[k]]++, block.transposed());
    }
  }

  public static Transfer of(BlockMatrix p) {
    BlockPattern pattern = new BlockPattern(p.rowStart(), p.column());
    int height = p.blockRows();
    int width = p.blockColumns();
    Dense panel = Dense.zeros(height, pattern.longestRow() * width);
    return new Transfer(
        new Shape(pattern, height, p.columns(), width),
        row -> {
          for (int slot = 0; slot < pattern.length(row); slot++) {
            int at = (p.rowStart()[row] + slot) * height * width;
            panel
                .part(0, slot * width, height, width)
                .copyFrom(Dense.packed(p.values(), at, height, width));
          }
          return panel;
        });
  }

  /** A coarse vector with room for the ghosts. */
  public float[] newCoarseVector() {
    return Storage.floats((long) restriction.rows() * restriction.height());
  }

  /** Sets {@code coarse}, from {@link #newCoarseVector}, to {@code P' fine}. Collective. */
  public void restrict(float[] fine, float[] coarse) {
    restriction.multiply(1, fine, 0, coarse, sum);
    halo.addToOwners(coarse);
  }

  /** Adds {@code P coarse} to {@code fine}. Collective. */
  public void addProlonged(float[] coarse, float[] fine) {
    halo.update(coarse);
    prolongation.multiply(1, coarse, 1, fine, sum);
  }
}
