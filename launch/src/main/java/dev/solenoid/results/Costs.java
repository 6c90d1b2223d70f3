package dev.solenoid.results;

import java.util.Map;

/**
 * What a run took.
 *
 * @param phases by name, in the order in which they ran
 * @param peakBytes each rank's peak memory; only rank 0 has these
 */
public record Costs(Map<String, Phase> phases, double totalSeconds, long[] peakBytes) {
  /** A count on the busiest rank, and over all ranks. */
  public record Count(long max, long total) {
    Count plus(Count other) {
      return new Count(max + other.max, total + other.total);
    }
  }

  /** One phase. Messages and bytes are those sent, the reductions' included. */
  public record Phase(
      double leastSeconds, double seconds, Count messages, Count bytes, long reductions) {
    /** With a later part of the same phase. */
    public Phase plus(Phase later) {
      return new Phase(
          leastSeconds + later.leastSeconds,
          seconds + later.seconds,
          messages.plus(later.messages),
          bytes.plus(later.bytes),
          reductions + later.reductions);
    }
  }
}
