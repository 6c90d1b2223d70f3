package dev.solenoid.linalg;

import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.IndexMap;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * Block rows that other ranks sent here, in order of rank.
 *
 * @param globalRows the global index of each row
 * @param columns the column map that was given, with the new columns appended as ghosts
 * @param rows the rows, with local indices of {@code columns} in no particular order
 */
record ReceivedRows(long[] globalRows, IndexMap columns, SparseRows rows) {

  /** Sends each rank the rows that are listed for it by global index. Collective. */
  static ReceivedRows exchange(
      SparseRows source, IndexMap rows, IndexMap columns, Int2ObjectMap<long[]> byDestination) {
    Int2ObjectMap<long[]> patterns = new Int2ObjectOpenHashMap<>();
    Int2ObjectMap<double[]> blocks = new Int2ObjectOpenHashMap<>();
    for (Int2ObjectMap.Entry<long[]> entry : byDestination.int2ObjectEntrySet()) {
      LongArrayList pattern = new LongArrayList();
      DoubleArrayList values = new DoubleArrayList();
      for (long global : entry.getValue()) {
        pattern.add(global);
        pack(source, rows.local(global), columns, pattern, values);
      }
      patterns.put(entry.getIntKey(), pattern.toLongArray());
      blocks.put(entry.getIntKey(), values.toDoubleArray());
    }

    Communicator communicator = rows.communicator();
    LongArrayList globalRows = new LongArrayList();
    LongArrayList globalColumns = new LongArrayList();
    IntArrayList start = IntArrayList.of(0);
    for (long[] pattern : communicator.exchangeLongs(patterns).values()) {
      int at = 0;
      while (at < pattern.length) {
        int count = (int) pattern[at + 1];
        globalRows.add(pattern[at]);
        globalColumns.addElements(globalColumns.size(), pattern, at + 2, count);
        start.add(globalColumns.size());
        at += 2 + count;
      }
    }
    double[] values = new double[Math.multiplyExact(globalColumns.size(), source.blockLength())];
    int filled = 0;
    for (double[] part : communicator.exchangeDoubles(blocks).values()) {
      System.arraycopy(part, 0, values, filled, part.length);
      filled += part.length;
    }

    IndexMap extended = columns.withGhosts(globalColumns.toLongArray());
    int[] column = new int[globalColumns.size()];
    for (int k = 0; k < column.length; k++) {
      column[k] = extended.local(globalColumns.getLong(k));
    }
    return new ReceivedRows(
        globalRows.toLongArray(),
        extended,
        new SparseRows(source.height(), source.width(), start.toIntArray(), column, values));
  }

  private static void pack(
      SparseRows source, int row, IndexMap columns, LongArrayList pattern, DoubleArrayList values) {
    int first = source.start()[row];
    int count = source.start()[row + 1] - first;
    pattern.add(count);
    for (int k = first; k < first + count; k++) {
      pattern.add(columns.global(source.column()[k]));
    }
    int length = source.blockLength();
    values.addElements(values.size(), source.values(), first * length, count * length);
  }
}
