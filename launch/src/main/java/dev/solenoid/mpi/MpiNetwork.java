package dev.solenoid.mpi;

import dev.solenoid.parallel.ElementType;
import dev.solenoid.parallel.Network;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/**
 * One rank's messages over MPI. The communicator names the receiving thread, and MPI's tag holds
 * the sending thread and as much of our tag as fits. Messages that share an MPI tag, such as the
 * pieces of a long one, are still told apart: MPI keeps their order, and receives begin in that
 * order.
 */
final class MpiNetwork implements Network {
  private final MpiWorld world;
  private final Turnstile turnstile;
  private final int thread;
  private final int threads;
  private final long distinctTags;
  private final EnvelopePool pool;
  private final ArrayDeque<Envelope> sending = new ArrayDeque<>();
  private final List<Envelope> receiving = new ArrayList<>();

  MpiNetwork(MpiWorld world, int thread, int threads, int largestTag) {
    this.world = world;
    this.thread = thread;
    this.threads = threads;
    turnstile = world.turnstile;
    distinctTags = (largestTag + 1L) / threads;
    pool = new EnvelopePool(world);
  }

  @Override
  public void send(
      int destination, int tag, Object array, int offset, int count, boolean recurring) {
    int width = ElementType.of(array).bytes();
    long inbox = world.inbox(destination % threads);
    int done = 0;
    while (done < count) {
      int length = Math.min(count - done, Envelope.MOST_BYTES / width);
      Envelope envelope = pool.take(length * width, recurring);
      envelope.fill(array, offset + done, length);
      turnstile.enterAsRank();
      try {
        envelope.startSend(length * width, destination / threads, mpiTag(tag, thread), inbox);
        sending.addLast(envelope);
        collectSent();
      } finally {
        turnstile.leave();
      }
      done += length;
    }
  }

  @Override
  public void post(int source, int tag, ElementType type, int count) {
    startReceive(source, tag, type, count, true);
  }

  @Override
  public boolean tryReceive(int source, int tag, Object array, int offset, int count) {
    ElementType type = ElementType.of(array);
    int index = nextPiece(source, tag);
    if (index < 0) {
      // Reductions come this way, so the buffer of a short message is worth keeping too.
      startReceive(source, tag, type, count, count <= Envelope.MOST_BYTES / type.bytes());
      index = nextPiece(source, tag);
    }
    for (; index >= 0; index = nextPiece(source, tag)) {
      Envelope envelope = receiving.get(index);
      int length = Math.min(count - envelope.firstElement, Envelope.MOST_BYTES / type.bytes());
      if (!hasArrived(envelope, length * type.bytes())) {
        return false;
      }
      envelope.copyTo(array, offset + envelope.firstElement, length);
      pool.giveBack(receiving.remove(index));
    }
    return true;
  }

  @Override
  public boolean advanceSends() {
    if (!sending.isEmpty()) {
      turnstile.enterAsRank();
      try {
        collectSent();
      } finally {
        turnstile.leave();
      }
    }
    return sending.isEmpty();
  }

  /** Testing the oldest request moves all others too. */
  private void collectSent() {
    while (!sending.isEmpty() && sending.getFirst().isDone()) {
      pool.giveBack(sending.removeFirst());
    }
  }

  private void startReceive(int source, int tag, ElementType type, int count, boolean recurring) {
    int done = 0;
    while (done < count) {
      int length = Math.min(count - done, Envelope.MOST_BYTES / type.bytes());
      Envelope envelope = pool.take(length * type.bytes(), recurring);
      envelope.message = message(source, tag);
      envelope.firstElement = done;
      turnstile.enterAsRank();
      try {
        envelope.startReceive(source / threads, mpiTag(tag, source % threads), world.inbox(thread));
      } finally {
        turnstile.leave();
      }
      receiving.add(envelope);
      done += length;
    }
  }

  private boolean hasArrived(Envelope envelope, int expectedBytes) {
    turnstile.enterAsRank();
    try {
      if (!envelope.isDone()) {
        return false;
      }
      int bytes = envelope.receivedBytes();
      if (bytes != expectedBytes) {
        throw new IllegalStateException(
            "the ranks are out of step: expected " + expectedBytes + " bytes, but got " + bytes);
      }
      return true;
    } finally {
      turnstile.leave();
    }
  }

  private int nextPiece(int source, int tag) {
    for (int i = 0; i < receiving.size(); i++) {
      if (receiving.get(i).message == message(source, tag)) {
        return i;
      }
    }
    return -1;
  }

  private static long message(int source, int tag) {
    return ((long) source << Integer.SIZE) | tag;
  }

  private int mpiTag(int tag, int sendingThread) {
    return (int) (tag % distinctTags) * threads + sendingThread;
  }
}
