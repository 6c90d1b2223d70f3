package dev.solenoid.parallel;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectSortedMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** Lists of numbers for other ranks, which are written bit by bit and then sent at once. */
public final class Letters {
  private final Int2ObjectMap<LongArrayList> byRank = new Int2ObjectOpenHashMap<>();

  /** The list for a rank, which may be this one. Not collective. */
  public LongArrayList to(int rank) {
    return byRank.computeIfAbsent(rank, absent -> new LongArrayList());
  }

  /** Sends them all, and returns those that came here, by source. Collective. */
  public Int2ObjectSortedMap<long[]> send(Communicator communicator) {
    Int2ObjectMap<long[]> arrays = new Int2ObjectOpenHashMap<>();
    byRank
        .int2ObjectEntrySet()
        .forEach(entry -> arrays.put(entry.getIntKey(), entry.getValue().toLongArray()));
    byRank.clear();
    return communicator.exchangeLongs(arrays);
  }
}
