package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.problem.Physics;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.locate.Segment;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Refuses a run that cannot fit in its JVM's heap, before the work begins, and names the cause. */
final class MemoryGuard {
  // For each probe or point of a line in 2D: what every rank holds of it throughout, what every
  // rank adds to measure there, and what a JVM adds once. The third coordinate is left out.
  private static final int HELD_BYTES = 72;
  private static final int MEASURING_BYTES = 56;
  private static final int ONCE_BYTES = 96;

  private final Communicator communicator;
  private final Case input;

  /** The ranks in this JVM. */
  private final int[] here;

  /** Collective. */
  MemoryGuard(Communicator communicator, Case input) {
    this.communicator = communicator;
    this.input = input;
    long jvm = CostMeter.jvm();
    long[] jvms = communicator.allGather(jvm);
    here = IntStream.range(0, jvms.length).filter(rank -> jvms[rank] == jvm).toArray();
  }

  /** The part of the ranks that are in this JVM. */
  double share() {
    return (double) here.length / communicator.size();
  }

  /** Refuses more probes and points of lines than fit on any mesh. Not collective. */
  void requireRoomForPoints() {
    requireRoomForPoints(pointBytes());
  }

  private void requireRoomForPoints(double bytes) {
    if (bytes <= MemoryEstimate.heap()) {
      return;
    }
    int probes = input.output().probes().size();
    Optional<Map.Entry<String, Segment>> longest =
        input.output().gauges().lines().entrySet().stream()
            .max(Comparator.comparingInt(line -> line.getValue().count()))
            .filter(line -> points() - probes >= probes);
    throw new InputException(
        "this run does not fit in memory: with %s of probes and lines on %s it needs at least %s, and the heap is %s. %s Give fewer, or raise the heap with JAVA_OPTS=-Xmx<size>."
            .formatted(
                Wording.count(points(), "point"),
                Wording.count(here.length, "rank"),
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

  /** Refuses a solve that cannot fit. Collective. */
  void requireRoom(Physics physics) {
    requireRoom(MemoryEstimate.ofWhatMatters(physics, input.solver(), here.length));
  }

  /** The same, and returns the least heap that this JVM needs. Collective. */
  double measure(Physics physics) {
    return requireRoom(MemoryEstimate.of(physics, input.solver()));
  }

  private double requireRoom(MemoryEstimate own) {
    long[] byRank = communicator.allGather((long) own.bytes());
    double solve = (double) Arrays.stream(here).mapToLong(rank -> byRank[rank]).sum();
    own.withBytes(solve).requireFit(share() == 1, "refine or method.order");
    // The matrices are gone by the time that the points are measured.
    double bytes = Math.max(solve + (double) points() * here.length * HELD_BYTES, pointBytes());
    requireRoomForPoints(bytes);
    return bytes;
  }

  private double pointBytes() {
    return (double) points() * (here.length * (HELD_BYTES + MEASURING_BYTES) + ONCE_BYTES);
  }

  private long points() {
    return input.output().probes().size()
        + input.output().gauges().lines().values().stream().mapToLong(Segment::count).sum();
  }
}
