package dev.solenoid.study;

import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.model.Statement;
import dev.solenoid.parallel.Communicator;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** The ranks that share this rank's JVM, and so its heap. */
public final class SharedHeap {
  private static final String REMEDY = "refine or method.order";

  private final Communicator communicator;
  private final int[] ranks;

  /** Collective. */
  SharedHeap(Communicator communicator) {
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

  /** Refuses a statement on a mesh of so many cells before refinement. Not collective. */
  void requireRoom(Statement statement, double coarseCells, int dimension, String remedy) {
    double cells = Math.scalb(coarseCells, dimension * statement.meshing().refinements());
    MemoryEstimate all =
        MemoryEstimate.of(
            cells, dimension, statement.method(), statement.options(), statement.terms());
    all.withBytes(all.bytes() * ranks.length / communicator.size())
        .requireFit(isAlone(), remedy + REMEDY);
  }

  /** Refuses a solve that cannot fit, and returns what all ranks here need. Collective. */
  public double requireRoom(MemoryEstimate own) {
    long[] byRank = communicator.allGather((long) own.bytes());
    double bytes = (double) Arrays.stream(ranks).mapToLong(rank -> byRank[rank]).sum();
    communicator.together(() -> own.withBytes(bytes).requireFit(isAlone(), REMEDY));
    return bytes;
  }

  private boolean isAlone() {
    return ranks.length == communicator.size();
  }
}
