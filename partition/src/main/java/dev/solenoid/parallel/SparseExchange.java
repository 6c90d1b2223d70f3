package dev.solenoid.parallel;

import it.unimi.dsi.fastutil.ints.Int2ObjectAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectSortedMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.lang.reflect.Array;
import java.util.Objects;
import java.util.function.IntFunction;

/**
 * An all-to-all in which no rank knows who will write to it. Short notices (destination, source,
 * length) find their way in log(ranks) rounds; then the arrays travel directly.
 */
final class SparseExchange {
  private static final int NOTICE = 3;

  /** A round's first message has their total length, and room for this much of the notices. */
  private static final int FIRST_LENGTH = 32 * NOTICE;

  private final Messenger messenger;
  private final int rank;
  private final int size;

  SparseExchange(Messenger messenger, int rank, int size) {
    this.messenger = messenger;
    this.rank = rank;
    this.size = size;
  }

  <A> Int2ObjectSortedMap<A> run(Int2ObjectMap<A> byDestination, IntFunction<A> newArray) {
    LongArrayList notices = new LongArrayList();
    for (Int2ObjectMap.Entry<A> entry : byDestination.int2ObjectEntrySet()) {
      int length = Array.getLength(entry.getValue());
      if (length > 0) {
        notices.add(Objects.checkIndex(entry.getIntKey(), size));
        notices.add(rank);
        notices.add(length);
      }
    }
    for (int step = 1; step < size; step *= 2) {
      notices = forward(notices, step);
    }
    for (Int2ObjectMap.Entry<A> entry : byDestination.int2ObjectEntrySet()) {
      if (entry.getIntKey() != rank) {
        A array = entry.getValue();
        messenger.send(entry.getIntKey(), array, 0, Array.getLength(array), false);
      }
    }
    Int2ObjectSortedMap<A> bySource = new Int2ObjectAVLTreeMap<>();
    for (int i = 0; i < notices.size(); i += NOTICE) {
      int source = (int) notices.getLong(i + 1);
      int length = (int) notices.getLong(i + 2);
      A array = newArray.apply(length);
      if (source == rank) {
        System.arraycopy(byDestination.get(rank), 0, array, 0, length);
      } else {
        messenger.receive(source, array, 0, length);
      }
      bySource.put(source, array);
    }
    return bySource;
  }

  /** Passes on the notices whose remaining distance has this bit, and returns those now here. */
  private LongArrayList forward(LongArrayList notices, int step) {
    LongArrayList staying = new LongArrayList();
    LongArrayList leaving = new LongArrayList();
    for (int i = 0; i < notices.size(); i += NOTICE) {
      int distance = Math.floorMod(notices.getLong(i) - rank, size);
      LongArrayList target = (distance & step) == 0 ? staying : leaving;
      target.addElements(target.size(), notices.elements(), i, NOTICE);
    }
    int next = (rank + step) % size;
    int previous = Math.floorMod(rank - step, size);
    long[] first = new long[1 + FIRST_LENGTH];
    first[0] = leaving.size();
    leaving.getElements(0, first, 1, Math.min(FIRST_LENGTH, leaving.size()));
    messenger.send(next, first, 0, first.length, true);
    messenger.send(next, leaving.elements(), FIRST_LENGTH, leaving.size() - FIRST_LENGTH, false);
    messenger.receive(previous, first, 0, first.length);
    int rest = (int) first[0] - FIRST_LENGTH;
    staying.addElements(staying.size(), first, 1, FIRST_LENGTH + Math.min(0, rest));
    int filled = staying.size();
    staying.size(filled + Math.max(0, rest));
    messenger.receive(previous, staying.elements(), filled, rest);
    return staying;
  }
}
