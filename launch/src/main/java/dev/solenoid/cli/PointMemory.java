package dev.solenoid.cli;

import dev.solenoid.casefile.Output;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.flow.SharedHeap;
import dev.solenoid.locate.Segment;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;

/** The heap that a run's probes and lines need. Nothing here is collective. */
record PointMemory(Output output, SharedHeap heap) {
  // For each probe or point of a line in 2D: what every rank holds of it throughout, what every
  // rank adds to measure there, and what a JVM adds once. The third coordinate is left out.
  private static final int HELD_BYTES = 72;
  private static final int MEASURING_BYTES = 56;
  private static final int ONCE_BYTES = 96;

  /**
   * Refuses points that do not fit, and names them.
   *
   * @return the least heap for them together with a solve of so many bytes
   */
  double requireRoom(double solve) {
    // The matrices are gone by the time that the points are measured.
    double bytes = Math.max(solve + (double) points() * heap.ranks() * HELD_BYTES, pointBytes());
    if (bytes <= MemoryEstimate.heap()) {
      return bytes;
    }
    int probes = output.probes().size();
    Optional<Map.Entry<String, Segment>> longest =
        output.gauges().lines().entrySet().stream()
            .max(Comparator.comparingInt(line -> line.getValue().count()))
            .filter(line -> points() - probes >= probes);
    throw new InputException(
        "this run does not fit in memory: with %s of probes and lines on %s it needs at least %s, and the heap is %s. %s Give fewer, or raise the heap with JAVA_OPTS=-Xmx<size>."
            .formatted(
                Wording.count(points(), "point"),
                Wording.count(heap.ranks(), "rank"),
                MemoryEstimate.size(bytes),
                MemoryEstimate.size(MemoryEstimate.heap()),
                longest
                    .map(
                        line ->
                            "The line output.lines.%s has %s."
                                .formatted(
                                    Wording.printable(line.getKey()),
                                    Wording.count(line.getValue().count(), "point")))
                    .orElse("The list output.probes has " + Wording.count(probes, "point") + ".")));
  }

  private double pointBytes() {
    return (double) points() * (heap.ranks() * (HELD_BYTES + MEASURING_BYTES) + ONCE_BYTES);
  }

  private long points() {
    return output.probes().size()
        + output.gauges().lines().values().stream().mapToLong(Segment::count).sum();
  }
}
