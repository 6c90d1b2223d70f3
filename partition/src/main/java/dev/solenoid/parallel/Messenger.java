package dev.solenoid.parallel;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;

/**
 * Numbers and counts messages. The n-th message from one rank to another meets the n-th that the
 * other expects from it, so exchanges may overlap and end in any order. Empty messages are skipped.
 */
final class Messenger {
  private final Transport transport;
  private final Int2IntOpenHashMap sentTo = new Int2IntOpenHashMap();
  private final Int2IntOpenHashMap expectedFrom = new Int2IntOpenHashMap();
  private long messages;
  private long bytes;

  Messenger(Transport transport) {
    this.transport = transport;
  }

  void send(int destination, Object array, int offset, int count, boolean recurring) {
    if (count > 0) {
      messages++;
      bytes += (long) count * ElementType.of(array).bytes();
      int tag = sentTo.addTo(destination, 1) & Integer.MAX_VALUE;
      transport.send(destination, tag, array, offset, count, recurring);
    }
  }

  /** Reserves the next message from a rank, a recurring one, for a later {@link #collect}. */
  int expect(int source, Object array, int count) {
    int ticket = nextTicket(source);
    transport.post(source, ticket, ElementType.of(array), count);
    return ticket;
  }

  private int nextTicket(int source) {
    return expectedFrom.addTo(source, 1) & Integer.MAX_VALUE;
  }

  void collect(int source, int ticket, Object array, int offset, int count) {
    transport.receive(source, ticket, array, offset, count);
  }

  void receive(int source, Object array, int offset, int count) {
    if (count > 0) {
      collect(source, nextTicket(source), array, offset, count);
    }
  }

  Traffic traffic(long reductions) {
    return new Traffic(messages, bytes, reductions);
  }

  /** Numbers the messages from zero again, as all ranks must at once. */
  void reset() {
    sentTo.clear();
    expectedFrom.clear();
  }
}
