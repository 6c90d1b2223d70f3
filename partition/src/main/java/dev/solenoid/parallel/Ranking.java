package dev.solenoid.parallel;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectSortedMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Collection;

/** Numbers the distinct values that all ranks have, from the least. */
public record Ranking(long[] places, long count) {
  /**
   * The place of each of this rank's values. Each rank sorts one stretch of the range. Collective.
   *
   * @param range the same on all ranks; all values are below it, and none is negative
   */
  public static Ranking of(Communicator communicator, long[] values, long range) {
    long stretch = range / communicator.size() + 1;
    Letters questions = new Letters();
    for (long value : values) {
      questions.to((int) (value / stretch)).add(value);
    }
    Int2ObjectSortedMap<long[]> asked = questions.send(communicator);
    long[] sorted = distinct(asked.values());
    IndexMap numbers = IndexMap.of(communicator, sorted.length);
    for (long[] list : asked.values()) {
      Arrays.setAll(list, i -> numbers.global(Arrays.binarySearch(sorted, list[i])));
    }
    Int2ObjectSortedMap<long[]> answers = communicator.exchangeLongs(asked);
    Int2IntOpenHashMap read = new Int2IntOpenHashMap();
    long[] places = new long[values.length];
    for (int i = 0; i < places.length; i++) {
      int rank = (int) (values[i] / stretch);
      places[i] = answers.get(rank)[read.addTo(rank, 1)];
    }
    return new Ranking(places, numbers.globalCount());
  }

  /** The values of some lists, each once and ascending. Not collective. */
  public static long[] distinct(Collection<long[]> lists) {
    LongArrayList all = new LongArrayList();
    lists.forEach(list -> all.addElements(all.size(), list));
    long[] sorted = all.toLongArray();
    Arrays.sort(sorted);
    int count = 0;
    for (long value : sorted) {
      if (count == 0 || sorted[count - 1] != value) {
        sorted[count++] = value;
      }
    }
    return Arrays.copyOf(sorted, count);
  }
}
