package dev.solenoid.mpi;

import dev.solenoid.parallel.Backoff;
import java.util.Collection;

/**
 * Completes the requests that a fault has left open, without which MPI may not end. Each task
 * withdraws its receives, and swallows what is sent to it until all tasks have sent everything.
 */
final class Drain {
  private final MpiConstants constants;
  private final long[] communicators;
  private final Envelope[] sinks;

  Drain(MpiConstants constants, long[] communicators) {
    this.constants = constants;
    this.communicators = communicators;
    sinks = new Envelope[communicators.length];
    for (int i = 0; i < sinks.length; i++) {
      sinks[i] = new Envelope(Envelope.MOST_BYTES, constants.byteType());
    }
  }

  /** Collective. */
  void complete(Collection<Envelope> envelopes) {
    envelopes.forEach(Envelope::cancelIfReceiving);
    envelopes.forEach(this::swallowUntilDone);
    Envelope allSent = new Envelope(0, constants.byteType());
    allSent.startBarrier(constants.world());
    swallowUntilDone(allSent);
    swallow();
    for (Envelope sink : sinks) {
      sink.cancelIfReceiving();
      while (!sink.isDone()) {
        Thread.onSpinWait();
      }
    }
  }

  private void swallowUntilDone(Envelope envelope) {
    long start = System.nanoTime();
    while (!envelope.isDone()) {
      swallow();
      Backoff.pause(start);
    }
  }

  private void swallow() {
    for (int i = 0; i < sinks.length; i++) {
      while (sinks[i].isDone()) {
        sinks[i].startReceive(constants.anySource(), MpiConstants.ANY_TAG, communicators[i]);
      }
    }
  }
}
