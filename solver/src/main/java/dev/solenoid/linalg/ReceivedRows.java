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
    Int2ObjectMap<long[]> messages = new Int2ObjectOpenHashMap<>();

    for (Int2ObjectMap.Entry<long[]> entry : byDestination.int2ObjectEntrySet()) {
      LongArrayList message = new LongArrayList();
      for (long global : entry.getValue()) {
        message.add(global);
        pack(source, rows.local(global), columns, message);
      }
      messages.put(entry.getIntKey(), message.toLongArray());
    }

    Communicator communicator = rows.communicator();
    LongArrayList globalRows = new LongArrayList();
    LongArrayList globalColumns = new LongArrayList();
    IntArrayList start = IntArrayList.of(0);
    DoubleArrayList values = new DoubleArrayList();
    for (long[] message : communicator.exchangeLongs(messages).values()) {
      int at = 0;
      while (at < message.length) {
        int count = (int) message[at + 1];
        globalRows.add(message[at]);
        globalColumns.addElements(globalColumns.size(), message, at + 2, count);
        start.add(globalColumns.size());
        at += 2 + count;
        for (int end = at + count * source.blockLength(); at < end; at++) {
          values.add(Double.longBitsToDouble(message[at]));
        }
      }
    }

    IndexMap extended = columns.withGhosts(globalColumns.toLongArray());
    int[] column = new int[globalColumns.size()];
    for (int k = 0; k < column.length; k++) {
      column[k] = extended.local(globalColumns.getLong(k));
    }
    return new ReceivedRows(
        globalRows.toLongArray(),
        extended,
        new SparseRows(
            source.height(), source.width(), start.toIntArray(), column, values.toDoubleArray()));
  }

  /** The row's length, its columns, and the bits of its entries. */
  private static void pack(SparseRows source, int row, IndexMap columns, LongArrayList message) {
    int first = source.start()[row];
    int count = source.start()[row + 1] - first;
    message.add(count);
    for (int k = first; k < first + count; k++) {
      message.add(columns.global(source.column()[k]));
    }
    int length = source.blockLength();
    for (int at = first * length; at < (first + count) * length; at++) {
      message.add(Double.doubleToRawLongBits(source.values()[at]));
    }
  }
}
