package dev.solenoid.parallel;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs ranks as threads of this JVM that share nothing but their messages. An instance keeps its
 * communicators from one job to the next, and has no thread in between.
 */
public final class ThreadRanks {
  private final ThreadTransport[] transports;
  private final Communicator[] communicators;
  private final Object oneJobAtATime = new Object();
  private int running;
  private @Nullable Throwable firstFault;

  public ThreadRanks(int ranks) {
    if (ranks < 1) {
      throw new IllegalArgumentException("there must be at least one rank, not " + ranks);
    }
    transports = ThreadTransport.connect(ranks);
    communicators = Arrays.stream(transports).map(Communicator::new).toArray(Communicator[]::new);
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
    return new ThreadRanks(ranks).perform(patience, body);
  }

  /**
   * Like {@link #run(int, Duration, Function)}, for one of several tasks that each have a rank for
   * every network. Only this task's ranks have results here, or are ended by a fault. Collective.
   */
  public static <T extends @Nullable Object> List<T> runAsTask(
      int task,
      int tasks,
      List<Network> networks,
      Duration patience,
      Function<Communicator, T> body) {
    ThreadRanks threads = new ThreadRanks(networks.size());
    return threads.perform(
        patience,
        local -> {
          int thread = local.rank();
          TaskTransport transport =
              new TaskTransport(threads.transports[thread], networks.get(thread), task, tasks);
          T result = body.apply(new Communicator(transport));
          transport.flush();
          return result;
        });
  }

  /**
   * Like {@link #run(int, Function)}. After a fault, whatever was in the middle of an exchange is
   * unusable.
   */
  public <T extends @Nullable Object> List<T> perform(Function<Communicator, T> job) {
    return perform(Duration.ofNanos(Long.MAX_VALUE), job);
  }

  private <T extends @Nullable Object> List<T> perform(
      Duration patience, Function<Communicator, T> job) {
    int ranks = transports.length;
    AtomicReferenceArray<T> results = new AtomicReferenceArray<>(ranks);
    synchronized (oneJobAtATime) {
      prepare();
      for (int rank = 0; rank < ranks; rank++) {
        Communicator communicator = communicators[rank];
        start(transports[rank], () -> results.set(communicator.rank(), job.apply(communicator)));
      }
      await(patience);
    }
    List<T> byRank = new ArrayList<>(ranks);
    for (int rank = 0; rank < ranks; rank++) {
      byRank.add(results.get(rank));
    }
    return byRank;
  }

  /** Waits for the threads of a job that was interrupted, and forgets that job's messages. */
  private synchronized void prepare() {
    try {
      while (running > 0) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("interrupted while the ranks were running", e);
    }
    for (int rank = 0; rank < transports.length; rank++) {
      transports[rank].reset();
      communicators[rank].messenger().reset();
    }
    firstFault = null;
    running = transports.length;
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
