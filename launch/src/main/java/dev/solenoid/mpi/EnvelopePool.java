package dev.solenoid.mpi;

import java.util.ArrayDeque;
import java.util.List;
import java.util.stream.Stream;

/** One rank's spare envelopes, in sizes that are powers of two. */
final class EnvelopePool {
  private static final int LEAST_BYTES = 64;

  private final MpiWorld world;
  private final List<ArrayDeque<Envelope>> spare =
      Stream.generate(ArrayDeque<Envelope>::new).limit(power(Envelope.MOST_BYTES) + 1).toList();

  EnvelopePool(MpiWorld world) {
    this.world = world;
  }

  Envelope take(int bytes, boolean recurring) {
    int power = power(Math.max(bytes, LEAST_BYTES));
    Envelope envelope = spare.get(power).pollLast();
    if (envelope == null) {
      envelope = world.newEnvelope(1 << power);
      envelope.worthKeeping = recurring;
    }
    return envelope;
  }

  /** Keeps or frees an envelope whose request is done. */
  void giveBack(Envelope envelope) {
    if (envelope.worthKeeping) {
      spare.get(power(envelope.capacity)).addLast(envelope);
    } else {
      world.discard(envelope);
    }
  }

  private static int power(int bytes) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(bytes - 1);
  }
}
