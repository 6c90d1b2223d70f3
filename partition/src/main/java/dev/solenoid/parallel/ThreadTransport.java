package dev.solenoid.parallel;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One thread rank's end of the channels to the others. */
final class ThreadTransport implements Transport {
  private static final int NOBODY = -1;
  private static final long SPIN_NANOS = 50_000;

  private final int rank;
  private final ThreadTransport[] all;
  private final long spinNanos;
  private final Map<Integer, Channel> inbox = new ConcurrentHashMap<>();
  // Private views of the inboxes, because a look-up there boxes its key.
  private final Int2ObjectMap<Channel> incoming = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectMap<Channel> outgoing = new Int2ObjectOpenHashMap<>();
  private final Aborted aborted = new Aborted();
  private volatile @Nullable Thread sleeper;
  private volatile int awaited = NOBODY;
  private volatile boolean finished;
  private volatile boolean aborting;

  private ThreadTransport(int rank, ThreadTransport[] all) {
    this.rank = rank;
    this.all = all;
    // With more ranks than cores, spinning keeps the awaited rank from running.
    spinNanos = all.length <= Runtime.getRuntime().availableProcessors() ? SPIN_NANOS : 0;
  }

  static ThreadTransport[] connect(int ranks) {
    ThreadTransport[] all = new ThreadTransport[ranks];
    for (int rank = 0; rank < ranks; rank++) {
      all[rank] = new ThreadTransport(rank, all);
    }
    return all;
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public int size() {
    return all.length;
  }

  @Override
  public void send(
      int destination, int tag, Object array, int offset, int count, boolean recurring) {
    checkRunning();
    Channel channel = outgoing.get(destination);
    if (channel == null) {
      channel = all[destination].channelFrom(rank);
      outgoing.put(destination, channel);
    }
    channel.put(tag, array, offset, count, recurring);
    all[destination].wakeIfAwaiting(rank);
  }

  @Override
  public void receive(int source, int tag, Object array, int offset, int count) {
    Channel channel = incoming(source);
    int seen = channel.posted();
    while (!channel.take(tag, array, offset, count)) {
      awaitNews(source, channel, seen);
      seen = channel.posted();
    }
  }

  /** Like {@link #receive}, but tells at once if the message has not come. */
  boolean tryReceive(int source, int tag, Object array, int offset, int count) {
    return incoming(source).take(tag, array, offset, count);
  }

  /** Makes this rank's present or next wait throw. Allocates nothing: memory may have run out. */
  void abort() {
    aborting = true;
    LockSupport.unpark(sleeper);
  }

  /** Drops the messages to and from this rank. No rank may be running. */
  void reset() {
    inbox.clear();
    incoming.clear();
    outgoing.clear();
    awaited = NOBODY;
    finished = false;
    aborting = false;
  }

  /** Tells the others that this rank will send no more. */
  void finish() {
    finished = true;
    for (ThreadTransport other : all) {
      other.wakeIfAwaiting(rank);
    }
  }

  private Channel incoming(int source) {
    Channel channel = incoming.get(source);
    if (channel == null) {
      channel = channelFrom(source);
      incoming.put(source, channel);
    }
    return channel;
  }

  private Channel channelFrom(int source) {
    return inbox.computeIfAbsent(source, unused -> new Channel());
  }

  private void wakeIfAwaiting(int source) {
    if (awaited == source) {
      LockSupport.unpark(sleeper);
    }
  }

  private void awaitNews(int source, Channel channel, int seen) {
    long start = System.nanoTime();
    while (System.nanoTime() - start < spinNanos) {
      if (channel.posted() != seen) {
        return;
      }
      Thread.onSpinWait();
    }
    sleeper = Thread.currentThread();
    awaited = source;
    while (true) {
      checkRunning();
      boolean gone = all[source].finished;
      if (channel.posted() != seen) {
        break;
      }
      if (gone) {
        throw new IllegalStateException(
            "rank " + rank + " waits for a message from rank " + source + ", which has finished");
      }
      LockSupport.park(this);
    }
    awaited = NOBODY;
  }

  /** Throws if another rank has failed. */
  void checkRunning() {
    if (aborting) {
      throw aborted;
    }
  }

  /** Unwinds a rank after another's fault. An error, so that no handler of exceptions stops it. */
  private static final class Aborted extends Error {
    private static final long serialVersionUID = 1L;

    Aborted() {
      super("another rank failed", null, false, false);
    }
  }
}
