package dev.solenoid.mesh;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;

/**
 * Which exterior facets of a mesh, or of a part of one, are the two sides of a periodic pair. Both
 * have their corners in the same order. Immutable.
 */
public final class Seams {
  public static final Seams NONE = new Seams(List.of(), 0, new long[0]);

  private final List<Period> periods;
  private final long pairCount;
  private final long[] pairs;
  private final int[] partners;

  /**
   * Keeps the array.
   *
   * @param pairCount that of the whole mesh
   * @param pairs for each facet, the number of its pair in the whole mesh, or -1
   */
  public Seams(List<Period> periods, long pairCount, long[] pairs) {
    this.periods = List.copyOf(periods);
    this.pairCount = pairCount;
    this.pairs = pairs;
    partners = new int[pairs.length];
    Arrays.fill(partners, -1);
    Long2IntOpenHashMap firstOfPair = new Long2IntOpenHashMap();
    for (int facet = 0; facet < pairs.length; facet++) {
      if (pairs[facet] >= 0 && firstOfPair.containsKey(pairs[facet])) {
        partners[facet] = firstOfPair.get(pairs[facet]);
        partners[partners[facet]] = facet;
      } else if (pairs[facet] >= 0) {
        firstOfPair.put(pairs[facet], facet);
      }
    }
  }

  public List<Period> periods() {
    return periods;
  }

  public long pairCount() {
    return pairCount;
  }

  /** The number of a facet's pair, or -1. */
  public long pair(int facet) {
    return facet < pairs.length ? pairs[facet] : -1;
  }

  /** The other facet of that pair, or -1 if this mesh does not have it. */
  public int partner(int facet) {
    return facet < partners.length ? partners[facet] : -1;
  }
}
