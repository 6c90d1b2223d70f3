package dev.solenoid.linalg;

import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A distributed symmetric matrix whose diagonal blocks are the identity: {@code I + L + L'} between
 * a rank's own rows, and the blocks that couple those rows to ghosts.
 */
public final class SymmetricMatrix implements Operator {
  private final IndexMap map;
  private final int size;
  private final Panels lower;
  private final Panels coupling;
  private final Halo halo;

  /** Made on first use, since a smoother never needs it. */
  private @Nullable WorkVector input;

  /** The identity, with room for the off-diagonal blocks of a pattern of whole rows. */
  SymmetricMatrix(Precision precision, IndexMap map, int size, BlockPattern pattern) {
    int owned = map.ownedCount();
    this.map = map;
    this.size = size;
    lower = new Panels(precision, size, size, pattern.select(owned, (i, j) -> j < i));
    coupling = new Panels(precision, size, size, pattern.select(owned, (i, j) -> j >= owned));
    halo = new Halo(map, size);
  }

  public IndexMap map() {
    return map;
  }

  public int blockSize() {
    return size;
  }

  public Panels lower() {
    return lower;
  }

  public Panels coupling() {
    return coupling;
  }

  /** Takes a vector of either precision to one in double, and zeros the rest of that. */
  @Override
  public void apply(WorkVector x, WorkVector y) {
    multiply(x, y);
  }

  /**
   * Like {@link #apply}. Collective.
   *
   * @return {@code x} in double precision, with its ghosts, until the next product
   */
  public WorkVector multiply(WorkVector x, WorkVector y) {
    if (input == null) {
      input = WorkVector.zeros(Precision.DOUBLE, (long) map.size() * size);
    }
    int owned = map.ownedCount() * size;
    input.copyFrom(x, owned);
    halo.beginUpdate(input.doubles());
    y.copyFrom(input, owned);
    y.clearFrom(owned);
    lower.addBothProducts(input.doubles(), y.doubles(), input.doubles(), y.doubles());
    halo.endUpdate(input.doubles());
    coupling.addProduct(1, input, y);
    return input;
  }

  /** The product without the ghosts' columns, in double precision. Not collective. */
  public void applyOwned(WorkVector x, WorkVector y) {
    y.copyFrom(x, map.ownedCount() * size);
    lower.addBothProducts(x.doubles(), y.doubles(), x.doubles(), y.doubles());
  }

  /** The same matrix with whole rows. */
  public BlockMatrix toBlockMatrix() {
    int owned = map.ownedCount();
    BlockPattern upper = lower.pattern().transposed(owned);
    int[] rowStart = new int[owned + 1];
    Arrays.setAll(
        rowStart,
        row -> row + lower.rowStart[row] + upper.rowStart()[row] + coupling.rowStart[row]);
    BlockMatrix whole =
        new BlockMatrix(
            map,
            map,
            size,
            size,
            rowStart,
            new int[rowStart[owned]],
            new double[Math.multiplyExact(rowStart[owned], size * size)]);
    int[] next = rowStart.clone();
    Dense room = lower.newPanel();
    // A row gets its upper blocks from later rows, so that its columns ascend.
    for (int row = 0; row < owned; row++) {
      Dense panel = lower.read(row, room);
      for (int k = lower.rowStart[row], at = 0; at < panel.columns(); k++, at += size) {
        Dense block = panel.part(0, at, size, size);
        append(whole, next, row, lower.column[k]).copyFrom(block);
        append(whole, next, lower.column[k], row).copyFrom(block.transposed());
      }
      append(whole, next, row, row).setIdentity();
    }
    room = coupling.newPanel();
    for (int row = 0; row < owned; row++) {
      Dense panel = coupling.read(row, room);
      for (int k = coupling.rowStart[row], at = 0; at < panel.columns(); k++, at += size) {
        append(whole, next, row, coupling.column[k]).copyFrom(panel.part(0, at, size, size));
      }
    }
    return whole;
  }

  private Dense append(BlockMatrix whole, int[] next, int row, int column) {
    whole.column()[next[row]] = column;
    return Dense.packed(whole.values(), next[row]++ * size * size, size, size);
  }

  /** The bytes of matrix data that one reading with vectors of some precision takes. */
  public long bytes(Precision vectors) {
    return lower.bytes(vectors) + coupling.bytes(vectors);
  }
}
