package dev.solenoid.parallel;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;

/**
 * Numbers and counts messages. The n-th message from one rank to another meets the n-th that the
 * other expects from it, so exchanges may overlap and end in any order. Empty messages are skipped.
 */
final class Messenger {
  private final Transport transport;
  private final Tally tally;

  /** The transport's rank of the one that is called 0 here. */
  private final int first;

  private static final class Tally {
    final Int2IntOpenHashMap sentTo = new Int2IntOpenHashMap();
    final Int2IntOpenHashMap expectedFrom = new Int2IntOpenHashMap();
    long messages;
    long bytes;
  }

  Messenger(Transport transport) {
    this(transport, new Tally(), 0);
  }

  private Messenger(Transport transport, Tally tally, int first) {
    this.transport = transport;
    this.tally = tally;
    this.first = first;
  }

  /** The same, with the ranks counted from another one. */
  Messenger from(int rank) {
    return new Messenger(transport, tally, first + rank);
  }

  void send(int destination, Object array, int offset, int count, boolean recurring) {
    if (count > 0) {
      tally.messages++;
      tally.bytes += (long) count * ElementType.of(array).bytes();
      int tag = tally.sentTo.addTo(first + destination, 1) & Integer.MAX_VALUE;
      transport.send(first + destination, tag, array, offset, count, recurring);
    }
  }

  /** Reserves the next message from a rank, a recurring one, for a later {@link #collect}. */
  int expect(int source, Object array, int count) {
    int ticket = nextTicket(source);
    transport.post(first + source, ticket, ElementType.of(array), count);
    return ticket;
  }

  private int nextTicket(int source) {
    return tally.expectedFrom.addTo(first + source, 1) & Integer.MAX_VALUE;
  }

  void collect(int source, int ticket, Object array, int offset, int count) {
    transport.receive(first + source, ticket, array, offset, count);
  }

  void receive(int source, Object array, int offset, int count) {
    if (count > 0) {
      collect(source, nextTicket(source), array, offset, count);
    }
  }

  Traffic traffic(long reductions) {
    return new Traffic(tally.messages, tally.bytes, reductions);
  }

  /** Numbers the messages from zero again, as all ranks must at once. */
  void reset() {
    tally.sentTo.clear();
    tally.expectedFrom.clear();
  }
}
