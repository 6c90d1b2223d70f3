package dev.solenoid.cli;

import dev.solenoid.flow.SharedHeap;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.parallel.Traffic;
import dev.solenoid.results.Costs;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** Measures the time, the messages and the memory of a run, phase by phase. */
final class CostMeter {
  private final Communicator communicator;
  private final long start = System.nanoTime();
  private final long storageBefore = Storage.bytesOfThisThread();
  private final Map<String, Costs.Phase> phases = new LinkedHashMap<>();
  private long lapStart = start;
  private Traffic lapTraffic;
  private long peakHeap;

  CostMeter(Communicator communicator) {
    this.communicator = communicator;
    lapTraffic = communicator.traffic();
  }

  /** Starts a phase; what came before belongs to none. Collective. */
  void begin() {
    communicator.barrier();
    restart();
  }

  private void restart() {
    lapTraffic = communicator.traffic();
    lapStart = System.nanoTime();
  }

  /** Ends a phase, starts the next, and returns the slowest rank's seconds. Collective. */
  double end(String name) {
    long nanos = System.nanoTime() - lapStart;
    Traffic sent = communicator.traffic().since(lapTraffic);
    sampleMemory();
    long[] most = {-nanos, nanos, sent.messages(), sent.bytes(), sent.reductions()};
    long[] total = {sent.messages(), sent.bytes()};
    communicator.allReduce(most, most.length, Reduction.MAX);
    communicator.allReduce(total, total.length, Reduction.SUM);
    Costs.Count messages = new Costs.Count(most[2], total[0]);
    Costs.Count bytes = new Costs.Count(most[3], total[1]);
    phases.merge(
        name,
        new Costs.Phase(-most[0] / 1e9, most[1] / 1e9, messages, bytes, most[4]),
        Costs.Phase::plus);
    restart();
    return most[1] / 1e9;
  }

  void sampleMemory() {
    Runtime runtime = Runtime.getRuntime();
    peakHeap = Math.max(peakHeap, runtime.totalMemory() - runtime.freeMemory());
  }

  /** Collective. */
  Costs costs() {
    double seconds = communicator.max((System.nanoTime() - start) / 1e9);
    long[] own = {SharedHeap.jvm(), Storage.bytesOfThisThread() - storageBefore + 1, peakHeap};
    Collection<long[]> ranks =
        communicator.exchangeLongs(Int2ObjectMaps.singleton(0, own)).values();
    // Ranks in one JVM have one heap, and each is charged by its part of the numerical arrays.
    Long2LongOpenHashMap arrays = new Long2LongOpenHashMap();
    Long2LongOpenHashMap heaps = new Long2LongOpenHashMap();
    for (long[] rank : ranks) {
      arrays.addTo(rank[0], rank[1]);
      heaps.put(rank[0], Math.max(heaps.get(rank[0]), rank[2]));
    }
    long[] peaks =
        ranks.stream()
            .mapToLong(rank -> (long) ((double) rank[1] / arrays.get(rank[0]) * heaps.get(rank[0])))
            .toArray();
    return new Costs(phases, seconds, peaks);
  }
}
