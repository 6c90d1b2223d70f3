package dev.solenoid.flow;

import dev.solenoid.parallel.Communicator;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** The ranks that share this rank's JVM, and so its heap. */
public final class SharedHeap {
  private static final String REMEDY = "refine or method.order";

  /** The heap may hold so much garbage: a share of what is live, and some bytes. */
  private static final double GARBAGE_SHARE = 0.05;

  private static final double GARBAGE_BYTES = 128e6;

  private final Communicator communicator;
  private final int[] ranks;
  private double liveBytes;

  /** Collective. */
  public SharedHeap(Communicator communicator) {
    this.communicator = communicator;
    long jvm = jvm();
    long[] jvms = communicator.allGather(jvm);
    ranks = IntStream.range(0, jvms.length).filter(rank -> jvms[rank] == jvm).toArray();
  }

  /**
   * Names this JVM. It is a system property, because ranks of one JVM may each have a class loader
   * of their own.
   */
  public static long jvm() {
    String fresh = Long.toString(ThreadLocalRandom.current().nextLong());
    return Long.parseLong(
        String.valueOf(System.getProperties().computeIfAbsent("solenoid.jvm", key -> fresh)));
  }

  /** Whether this is the lowest of those ranks. */
  public boolean isFirst() {
    return ranks[0] == communicator.rank();
  }

  public int ranks() {
    return ranks.length;
  }

  /**
   * For a command to call between steps. Each leaves large arrays, and Java would rather grow the
   * heap than look for them. Not collective.
   */
  public void collectGarbage() {
    if (isFirst() && usedBytes() > (1 + GARBAGE_SHARE) * liveBytes + GARBAGE_BYTES) {
      System.gc();
      liveBytes = usedBytes();
    }
  }

  private static double usedBytes() {
    return (double) (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
  }

  /** Refuses a solve of which all ranks have equal shares. Not collective. */
  public void requireRoomForAll(MemoryEstimate all, String remedy) {
    all.withBytes(all.bytes() * ranks.length / communicator.size())
        .requireFit(isAlone(), remedy + REMEDY);
  }

  /** Refuses a solve that cannot fit, and returns what all ranks here need. Collective. */
  public double requireRoom(MemoryEstimate own) {
    double bytes = total(own.bytes());
    communicator.together(() -> own.withBytes(bytes).requireFit(isAlone(), REMEDY));
    return bytes;
  }

  /** What all ranks here need, given this one's bytes. Collective. */
  public double total(double own) {
    long[] byRank = communicator.allGather((long) own);
    return Arrays.stream(ranks).mapToDouble(rank -> (double) byRank[rank]).sum();
  }

  private boolean isAlone() {
    return ranks.length == communicator.size();
  }
}
