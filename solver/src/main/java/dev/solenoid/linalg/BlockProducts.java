package dev.solenoid.linalg;

import dev.solenoid.parallel.IndexMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * Products of distributed block matrices. The column map of a product of two extends that of the
 * right factor, whose local indices stay valid.
 */
public final class BlockProducts {
  private BlockProducts() {}

  /** A B. The rows of B must have the same owners as the columns of A. Collective. */
  public static BlockMatrix multiply(BlockMatrix a, BlockMatrix b) {
    requireMatch(a.columns(), a.blockColumns(), b);
    IndexMap middle = a.columns();
    SparseRows owned = SparseRows.of(b);
    Int2ObjectMap<long[]> wanted = middle.communicator().exchangeLongs(ghostsByOwner(middle));
    ReceivedRows fetched = ReceivedRows.exchange(owned, b.rows(), b.columns(), wanted);

    // The fetched rows come in order of rank, which need not be the order of the ghosts.
    int[] position = new int[middle.size()];
    Arrays.setAll(position, i -> i);
    for (int i = 0; i < fetched.globalRows().length; i++) {
      position[middle.local(fetched.globalRows()[i])] = middle.ownedCount() + i;
    }
    int[] column = new int[a.blockCount()];
    Arrays.setAll(column, k -> position[a.column()[k]]);
    SparseRows left =
        new SparseRows(
            a.blockRows(), a.blockColumns(), SparseRows.of(a).start(), column, a.values());
    return LocalProduct.of(left, owned.above(fetched.rows()), fetched.columns().size())
        .on(a.rows(), fetched.columns());
  }

  /** A' B. The rows of A and B must have the same owners. Collective. */
  public static BlockMatrix multiplyTransposed(BlockMatrix a, BlockMatrix b) {
    requireMatch(a.rows(), a.blockRows(), b);
    IndexMap rows = a.columns();
    SparseRows partial =
        LocalProduct.of(
            SparseRows.of(a).transposed(rows.size()), SparseRows.of(b), b.columns().size());
    ReceivedRows received = ReceivedRows.exchange(partial, rows, b.columns(), ghostsByOwner(rows));
    IndexMap columns = received.columns();
    SparseRows parts = partial.above(received.rows());
    return LocalProduct.of(summation(rows, received.globalRows()), parts, columns.size())
        .on(rows, columns);
  }

  /**
   * The Galerkin product P' A P, with one map for its rows and columns. That map has only the
   * ghosts that the rows use, so a rank with no rows takes no part in its halo. Collective.
   */
  public static BlockMatrix galerkin(BlockMatrix a, BlockMatrix p) {
    BlockMatrix product = multiplyTransposed(p, multiply(a, p));
    IndexMap all = product.columns();
    int[] column = product.column();
    boolean[] used = new boolean[all.size()];
    for (int local : column) {
      used[local] = true;
    }
    int[] renumbered = new int[all.size()];
    LongArrayList ghosts = new LongArrayList();
    for (int local = 0; local < all.size(); local++) {
      renumbered[local] = Math.min(local, all.ownedCount() + ghosts.size());
      if (local >= all.ownedCount() && used[local]) {
        ghosts.add(all.global(local));
      }
    }
    Arrays.setAll(column, k -> renumbered[column[k]]);
    IndexMap map = all.withoutGhosts().withGhosts(ghosts.toLongArray());
    return SparseRows.of(product).on(map, map);
  }

  /** The matrix of ones that adds the received rows, stacked below the local ones, to the owned. */
  private static SparseRows summation(IndexMap rows, long[] received) {
    int owned = rows.ownedCount();
    int[] start = new int[rows.size() + received.length + 1];
    int[] target = new int[owned + received.length];
    int count = 0;
    for (int part = 0; part < start.length - 1; part++) {
      if (part < owned) {
        target[count++] = part;
      } else if (part >= rows.size()) {
        target[count++] = rows.local(received[part - rows.size()]);
      }
      start[part + 1] = count;
    }
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return new SparseRows(1, 1, start, target, ones).transposed(owned);
  }

  private static Int2ObjectMap<long[]> ghostsByOwner(IndexMap map) {
    Int2ObjectMap<LongArrayList> lists = new Int2ObjectOpenHashMap<>();
    for (int ghost = map.ownedCount(); ghost < map.size(); ghost++) {
      long global = map.global(ghost);
      lists.computeIfAbsent(map.ownerOf(global), unused -> new LongArrayList()).add(global);
    }
    Int2ObjectMap<long[]> byOwner = new Int2ObjectOpenHashMap<>();
    for (Int2ObjectMap.Entry<LongArrayList> entry : lists.int2ObjectEntrySet()) {
      byOwner.put(entry.getIntKey(), entry.getValue().toLongArray());
    }
    return byOwner;
  }

  private static void requireMatch(IndexMap middle, int blockSize, BlockMatrix right) {
    if (middle.ownedCount() != right.rowCount() || blockSize != right.blockRows()) {
      throw new IllegalArgumentException("the factors of a product do not fit each other");
    }
  }
}
