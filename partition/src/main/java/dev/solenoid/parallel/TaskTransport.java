package dev.solenoid.parallel;

/** A thread rank of one task among several: memory within the task, and a network beyond it. */
final class TaskTransport implements Transport {
  private final ThreadTransport threads;
  private final Network network;
  private final int firstRank;
  private final int size;

  TaskTransport(ThreadTransport threads, Network network, int task, int tasks) {
    this.threads = threads;
    this.network = network;
    firstRank = task * threads.size();
    size = tasks * threads.size();
  }

  @Override
  public int rank() {
    return firstRank + threads.rank();
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void send(
      int destination, int tag, Object array, int offset, int count, boolean recurring) {
    if (isHere(destination)) {
      threads.send(destination - firstRank, tag, array, offset, count, recurring);
    } else {
      threads.checkRunning();
      network.send(destination, tag, array, offset, count, recurring);
    }
  }

  @Override
  public void post(int source, int tag, ElementType type, int count) {
    if (!isHere(source)) {
      network.post(source, tag, type, count);
    }
  }

  @Override
  public void receive(int source, int tag, Object array, int offset, int count) {
    long start = System.nanoTime();
    if (!isHere(source)) {
      while (!network.tryReceive(source, tag, array, offset, count)) {
        network.advanceSends();
        pause(start);
      }
      return;
    }
    // The awaited thread may depend on a message of ours, which would not move while we sleep.
    while (!network.advanceSends()) {
      if (threads.tryReceive(source - firstRank, tag, array, offset, count)) {
        return;
      }
      pause(start);
    }
    threads.receive(source - firstRank, tag, array, offset, count);
  }

  /** Waits until all messages have left. */
  void flush() {
    long start = System.nanoTime();
    while (!network.advanceSends()) {
      pause(start);
    }
  }

  private boolean isHere(int rank) {
    return rank >= firstRank && rank < firstRank + threads.size();
  }

  private void pause(long start) {
    threads.checkRunning();
    Backoff.pause(start);
  }
}
