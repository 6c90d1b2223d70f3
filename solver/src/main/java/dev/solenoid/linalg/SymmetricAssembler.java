package dev.solenoid.linalg;

import dev.solenoid.parallel.IndexMap;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * Sums cell matrices into a {@link SymmetricMatrix}. Rows of other ranks travel once, at the end.
 */
public final class SymmetricAssembler {
  private final IndexMap map;
  private final int size;
  private final int[] cellBlocks;
  private final int perCell;
  private final BlockSums sums;

  /** Row {@code g} is ghost {@code g}'s part of its owner's row. Without ghosts it has no rows. */
  private final BlockPattern outgoing;

  private final double[] outgoingValues;

  /** By source rank: the global row and column of each block that it will send. */
  private final Int2ObjectMap<long[]> incoming;

  private double gain;
  private boolean finished;

  /**
   * Finds the pattern. The matrix's map extends {@code map} by more ghosts. Collective.
   *
   * @param cellBlocks {@code perCell} local block indices for each cell; negative ones are left out
   */
  public SymmetricAssembler(
      Precision precision, IndexMap map, int size, int[] cellBlocks, int perCell) {
    this.map = map;
    this.size = size;
    this.cellBlocks = cellBlocks;
    this.perCell = perCell;
    BlockPattern local = BlockPattern.ofTable(cellBlocks, perCell).neighbours(map.size());
    int owned = map.ownedCount();
    outgoing = local.select(map.ghostCount() == 0 ? 0 : map.size(), (i, j) -> i >= owned);
    outgoingValues = Storage.doubles((long) outgoing.blocks() * size * size);
    incoming = map.communicator().exchangeLongs(outgoingPairs());
    LongArrayList pairs = new LongArrayList();
    for (long[] fromRank : incoming.values()) {
      pairs.addElements(pairs.size(), fromRank);
    }
    IndexMap extended = map.withGhosts(pairs.toLongArray());
    sums =
        new BlockSums(
            precision, extended, size, pairs.isEmpty() ? local : merged(local, pairs, extended));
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

  /** The owned rows of the local pattern, with the blocks that other ranks add to them. */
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

  /** Adds a cell's matrix, whose blocks are in the order of {@code cellBlocks}. */
  public void add(int cell, Dense cellMatrix) {
    start();
    if (gain == 0) {
      double trace = 0;
      for (int i = 0; i < cellMatrix.rows(); i++) {
        trace += Math.abs(cellMatrix.get(i, i));
      }
      gain = trace > 0 ? Math.scalb(1.0, -Math.getExponent(trace)) : 0;
    }
    for (int i = 0; i < perCell; i++) {
      int row = cellBlocks[cell * perCell + i];
      for (int j = 0; j < perCell && row >= 0; j++) {
        int column = cellBlocks[cell * perCell + j];
        if (column >= 0 && row >= map.ownedCount()) {
          Dense block = cellMatrix.part(i * size, j * size, size, size);
          for (int r = 0, at = outgoing.find(row, column) * size * size;
              r < size;
              r++, at += size) {
            Kernels.get().addScaled(1, block.data(), block.index(r, 0), outgoingValues, at, size);
          }
        } else if (column >= 0 && sums.keeps(row, column)) {
          sums.add(row, column, gain, cellMatrix.part(i * size, j * size, size, size));
        }
      }
    }
  }

  private void start() {
    if (finished) {
      sums.clear();
      Arrays.fill(outgoingValues, 0);
      gain = 0;
      finished = false;
    }
  }

  /** A power of two near one over the entries that have been added, or zero before the first. */
  public double gain() {
    return gain;
  }

  /**
   * Sends the ghost rows to their owners, and normalizes the sum. Cells that are added after this
   * start a new matrix in the same memory. Collective.
   *
   * @param regularization the fraction of each diagonal block's trace to add to its diagonal
   */
  public Normalized finish(double regularization) {
    start();
    finished = true;
    gain = gain == 0 ? 1 : gain;
    Int2ObjectMap<DoubleArrayList> lists = new Int2ObjectOpenHashMap<>();
    for (int row = map.ownedCount(); row < map.size(); row++) {
      DoubleArrayList list =
          lists.computeIfAbsent(map.ownerOf(map.global(row)), rank -> new DoubleArrayList());
      list.addElements(
          list.size(),
          outgoingValues,
          outgoing.rowStart()[row] * size * size,
          outgoing.length(row) * size * size);
    }
    Int2ObjectMap<double[]> blocks = new Int2ObjectOpenHashMap<>();
    lists
        .int2ObjectEntrySet()
        .forEach(e -> blocks.put(e.getIntKey(), e.getValue().toDoubleArray()));
    IndexMap extended = sums.map();
    for (Int2ObjectMap.Entry<double[]> message :
        map.communicator().exchangeDoubles(blocks).int2ObjectEntrySet()) {
      long[] pairs = incoming.get(message.getIntKey());
      for (int k = 0; k < pairs.length / 2; k++) {
        Dense block = Dense.packed(message.getValue(), k * size * size, size, size);
        sums.add(extended.local(pairs[2 * k]), extended.local(pairs[2 * k + 1]), gain, block);
      }
    }
    return sums.normalize(gain, regularization);
  }

  /** The result of the last {@link #finish}, with this rank's share of the ghosts' rows. */
  public LocalMatrix local(Normalized result) {
    BlockPattern pattern = outgoing.select(outgoing.rows(), (i, j) -> j < i);
    Panels rows = new Panels(Precision.DOUBLE, size, size, pattern);
    for (int row = map.ownedCount(); row < map.size(); row++) {
      for (int k = pattern.rowStart()[row]; k < pattern.rowStart()[row + 1]; k++) {
        int at = outgoing.find(row, pattern.column()[k]) * size * size;
        rows.add(row, pattern.column()[k], gain, Dense.packed(outgoingValues, at, size, size));
      }
    }
    result.scaling().scaleBothSides(1 / gain, rows);
    return new LocalMatrix(result.matrix(), rows);
  }
}
