package dev.solenoid.parallel;

import it.unimi.dsi.fastutil.ints.Int2ObjectAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectSortedMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** One side of a halo plan: the ranks, ascending, and the local indices shared with each. */
final class Neighbours {
  final int[] ranks;
  final int[] start;
  final int[] indices;

  Neighbours(Int2ObjectSortedMap<IntArrayList> indicesByRank) {
    ranks = new int[indicesByRank.size()];
    start = new int[ranks.length + 1];
    IntArrayList all = new IntArrayList();
    int n = 0;
    for (Int2ObjectMap.Entry<IntArrayList> entry : indicesByRank.int2ObjectEntrySet()) {
      ranks[n] = entry.getIntKey();
      all.addAll(entry.getValue());
      start[++n] = all.size();
    }
    indices = all.toIntArray();
  }

  /** Sends each neighbour its part of a buffer that is laid out like {@link #indices}. */
  void send(Messenger messenger, Object buffer, int blockSize, boolean recurring) {
    for (int n = 0; n < ranks.length; n++) {
      int count = (start[n + 1] - start[n]) * blockSize;
      messenger.send(ranks[n], buffer, start[n] * blockSize, count, recurring);
    }
  }

  /** Reserves the next message from each neighbour. */
  void expect(Messenger messenger, int[] tickets, Object buffer, int blockSize) {
    for (int n = 0; n < ranks.length; n++) {
      tickets[n] = messenger.expect(ranks[n], buffer, (start[n + 1] - start[n]) * blockSize);
    }
  }

  /** Fills a buffer with the reserved messages. */
  void collect(Messenger messenger, int[] tickets, Object buffer, int blockSize) {
    for (int n = 0; n < ranks.length; n++) {
      int count = (start[n + 1] - start[n]) * blockSize;
      messenger.collect(ranks[n], tickets[n], buffer, start[n] * blockSize, count);
    }
  }

  /** Fills a buffer with the next message from each neighbour. */
  void receive(Messenger messenger, Object buffer, int blockSize) {
    for (int n = 0; n < ranks.length; n++) {
      int count = (start[n + 1] - start[n]) * blockSize;
      messenger.receive(ranks[n], buffer, start[n] * blockSize, count);
    }
  }

  /** Only some of the indices, and the ranks that share any of them. */
  Neighbours only(IntPredicate kept) {
    Int2ObjectSortedMap<IntArrayList> byRank = new Int2ObjectAVLTreeMap<>();
    for (int n = 0; n < ranks.length; n++) {
      int[] own = Arrays.stream(indices, start[n], start[n + 1]).filter(kept).toArray();
      if (own.length > 0) {
        byRank.put(ranks[n], IntArrayList.wrap(own));
      }
    }
    return new Neighbours(byRank);
  }
}
