package dev.solenoid.cli;

import dev.solenoid.parallel.Communicator;

/** Times the phases of a run by their slowest rank. */
final class Stopwatch {
  private final Communicator communicator;
  private final long start = System.nanoTime();
  private long lapStart = start;

  Stopwatch(Communicator communicator) {
    this.communicator = communicator;
  }

  /** Ends a phase and returns its seconds. Collective. */
  double lap() {
    double seconds = secondsSince(lapStart);
    lapStart = System.nanoTime();
    return seconds;
  }

  /** The seconds since the start. Collective. */
  double total() {
    return secondsSince(start);
  }

  private double secondsSince(long time) {
    return communicator.max((System.nanoTime() - time) / 1e9);
  }
}
