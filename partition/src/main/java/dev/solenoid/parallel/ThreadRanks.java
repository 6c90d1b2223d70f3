package dev.solenoid.parallel;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs ranks as threads of this JVM that share nothing but their messages. */
public final class ThreadRanks {
  private final ThreadTransport[] transports;
  private int running;
  private @Nullable Throwable firstFault;

  private ThreadRanks(int ranks) {
    if (ranks < 1) {
      throw new IllegalArgumentException("there must be at least one rank, not " + ranks);
    }
    transports = ThreadTransport.connect(ranks);
    running = ranks;
  }

  /**
   * Runs the body on each rank and returns the results by rank. A fault on one rank ends the others
   * at their next message, and is rethrown once they have ended.
   */
  public static <T extends @Nullable Object> List<T> run(
      int ranks, Function<Communicator, T> body) {
    return run(ranks, Duration.ofNanos(Long.MAX_VALUE), body);
  }

  /**
   * Like {@link #run(int, Function)}, but after a fault waits only so long for ranks that are busy
   * computing. They are daemon threads, and do not keep the JVM alive.
   */
  public static <T extends @Nullable Object> List<T> run(
      int ranks, Duration patience, Function<Communicator, T> body) {
    ThreadRanks team = new ThreadRanks(ranks);
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(ranks);
    for (ThreadTransport transport : team.transports) {
      team.start(
          transport, () -> results.set(transport.rank(), body.apply(new Communicator(transport))));
    }
    team.await(patience);
    List<T> byRank = new ArrayList<>(ranks);
    for (int rank = 0; rank < ranks; rank++) {
      byRank.add(results.get(rank));
    }
    return byRank;
  }

  private void start(ThreadTransport transport, Runnable work) {
    if (hasFailed()) {
      ended();
      return;
    }
    try {
      Thread thread = new Thread(() -> runRank(transport, work), "rank-" + transport.rank());
      thread.setDaemon(true);
      thread.start();
    } catch (OutOfMemoryError noMoreThreads) {
      fail(noMoreThreads);
      ended();
    }
  }

  private void runRank(ThreadTransport transport, Runnable work) {
    try {
      work.run();
      transport.finish();
    } catch (Throwable fault) {
      fail(fault);
    } finally {
      ended();
    }
  }

  private synchronized void fail(Throwable fault) {
    if (firstFault == null) {
      firstFault = fault;
      for (ThreadTransport transport : transports) {
        transport.abort();
      }
      notifyAll();
    }
  }

  private synchronized boolean hasFailed() {
    return firstFault != null;
  }

  private synchronized void ended() {
    if (--running == 0) {
      notifyAll();
    }
  }

  private synchronized void await(Duration patience) {
    try {
      while (running > 0 && firstFault == null) {
        wait();
      }
      long start = System.nanoTime();
      long left = patience.toNanos();
      while (running > 0 && left > 0) {
        TimeUnit.NANOSECONDS.timedWait(this, left);
        left = patience.toNanos() - (System.nanoTime() - start);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      fail(new IllegalStateException("interrupted while the ranks were running", e));
    }
    if (firstFault instanceof RuntimeException exception) {
      throw exception;
    }
    if (firstFault instanceof Error error) {
      throw error;
    }
    if (firstFault != null) {
      throw new IllegalStateException(firstFault);
    }
  }
}
