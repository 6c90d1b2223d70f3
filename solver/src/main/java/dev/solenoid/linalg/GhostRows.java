package dev.solenoid.linalg;

import dev.solenoid.parallel.IndexMap;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * What a rank's cells add to the rows of other ranks. It travels once, at the end of an assembly.
 */
final class GhostRows {
  /** Takes a block of an owned row. */
  @FunctionalInterface
  interface Receiver {
    void add(int row, int column, Dense block);
  }

  /** Row {@code g} is ghost {@code g}'s part of its owner's row. Without ghosts it has no rows. */
  final BlockPattern outgoing;

  /** The given map, with the ghosts that the other ranks' blocks bring. */
  final IndexMap extended;

  private final IndexMap map;
  private final int size;
  private final double[] values;

  /** By source rank: the global row and column of each block that it will send. */
  private final Int2ObjectMap<long[]> incoming;

  /** Takes the pattern of this rank's cells. Collective. */
  GhostRows(IndexMap map, int size, BlockPattern local) {
    this.map = map;
    this.size = size;
    int owned = map.ownedCount();
    outgoing = local.select(map.ghostCount() == 0 ? 0 : map.size(), (i, j) -> i >= owned);
    values = Storage.doubles((long) outgoing.blocks() * size * size);
    incoming = map.communicator().exchangeLongs(outgoingPairs());
    extended = map.withGhosts(incomingPairs().toLongArray());
  }

  private LongArrayList incomingPairs() {
    LongArrayList pairs = new LongArrayList();
    for (long[] fromRank : incoming.values()) {
      pairs.addElements(pairs.size(), fromRank);
    }
    return pairs;
  }

  private Int2ObjectMap<long[]> outgoingPairs() {
    Int2ObjectMap<LongArrayList> lists = new Int2ObjectOpenHashMap<>();
    for (int row = map.ownedCount(); row < map.size(); row++) {
      LongArrayList list =
          lists.computeIfAbsent(map.ownerOf(map.global(row)), rank -> new LongArrayList());
      for (int k = outgoing.rowStart()[row]; k < outgoing.rowStart()[row + 1]; k++) {
        list.add(map.global(row));
        list.add(map.global(outgoing.column()[k]));
      }
    }
    Int2ObjectMap<long[]> pairs = new Int2ObjectOpenHashMap<>();
    lists.int2ObjectEntrySet().forEach(e -> pairs.put(e.getIntKey(), e.getValue().toLongArray()));
    return pairs;
  }

  /** A pattern whose owned rows are those of the local one, with the blocks of other ranks. */
  BlockPattern completed(BlockPattern local) {
    LongArrayList pairs = incomingPairs();
    return pairs.isEmpty() ? local : merged(local, pairs, extended);
  }

  private static BlockPattern merged(BlockPattern local, LongArrayList pairs, IndexMap map) {
    long[] extra = new long[pairs.size() / 2];
    for (int k = 0; k < extra.length; k++) {
      extra[k] = (long) map.local(pairs.getLong(2 * k)) << 32 | map.local(pairs.getLong(2 * k + 1));
    }
    Arrays.sort(extra);
    int[] rowStart = new int[map.ownedCount() + 1];
    int[] column = new int[local.blocks() + extra.length];
    int count = 0;
    int next = 0;
    for (int row = 0; row < map.ownedCount(); row++) {
      int k = local.rowStart()[row];
      int end = local.rowStart()[row + 1];
      while (true) {
        boolean hasExtra = next < extra.length && extra[next] >>> 32 == row;
        if (!hasExtra && k == end) {
          break;
        }
        boolean takeLocal = !hasExtra || (k < end && local.column()[k] < (int) extra[next]);
        int candidate = takeLocal ? local.column()[k++] : (int) extra[next++];
        if (count == rowStart[row] || column[count - 1] != candidate) {
          column[count++] = candidate;
        }
      }
      rowStart[row + 1] = count;
    }
    return new BlockPattern(rowStart, column);
  }

  void add(int row, int column, Dense block) {
    for (int r = 0, at = outgoing.find(row, column) * size * size; r < size; r++, at += size) {
      Kernels.get().addScaled(1, block.data(), block.index(r, 0), values, at, size);
    }
  }

  Dense block(int row, int column) {
    return Dense.packed(values, outgoing.find(row, column) * size * size, size, size);
  }

  void clear() {
    Arrays.fill(values, 0);
  }

  /** Sends the rows to their owners, and hands on the blocks that come. Collective. */
  void exchange(Receiver receiver) {
    Int2ObjectMap<DoubleArrayList> lists = new Int2ObjectOpenHashMap<>();
    for (int row = map.ownedCount(); row < map.size(); row++) {
      DoubleArrayList list =
          lists.computeIfAbsent(map.ownerOf(map.global(row)), rank -> new DoubleArrayList());
      list.addElements(
          list.size(),
          values,
          outgoing.rowStart()[row] * size * size,
          outgoing.length(row) * size * size);
    }
    Int2ObjectMap<double[]> blocks = new Int2ObjectOpenHashMap<>();
    lists
        .int2ObjectEntrySet()
        .forEach(e -> blocks.put(e.getIntKey(), e.getValue().toDoubleArray()));

    for (Int2ObjectMap.Entry<double[]> message :
        map.communicator().exchangeDoubles(blocks).int2ObjectEntrySet()) {
      long[] pairs = incoming.get(message.getIntKey());
      for (int k = 0; k < pairs.length / 2; k++) {
        receiver.add(
            extended.local(pairs[2 * k]),
            extended.local(pairs[2 * k + 1]),
            Dense.packed(message.getValue(), k * size * size, size, size));
      }
    }
  }
}
