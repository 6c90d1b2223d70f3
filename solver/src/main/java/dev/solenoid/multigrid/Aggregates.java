package dev.solenoid.multigrid;

import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.IndexMap;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The aggregates of a level, numbered and given to ranks as the nodes of the next.
 *
 * @param coarse the aggregates, with those of all owned fine nodes as local indices
 * @param ofNode the local aggregate of each owned fine node, or -1
 */
record Aggregates(IndexMap coarse, int[] ofNode) {
  /** Bounds the number of ranks that a coarse owner talks to in a transfer. */
  private static final int LARGEST_POOL = 16;

  /**
   * Collective.
   *
   * @param floating the owned nodes that only their neighbours hold in place
   */
  static Aggregates of(StrengthGraph graph, BitSet floating, int nodesPerRank) {
    long[] roots = Aggregation.roots(graph);
    keepLoners(graph.nodes(), floating, roots);
    Communicator communicator = graph.nodes().communicator();
    IndexMap fine =
        graph.nodes().withGhosts(Arrays.stream(roots).filter(r -> r != Aggregation.NONE).toArray());
    long[] number = new long[fine.size()];
    int rootCount = 0;
    for (int node = 0; node < roots.length; node++) {
      if (roots[node] == fine.global(node)) {
        number[node] = rootCount++;
      }
    }
    long[] gathered =
        communicator.allGather((long) fine.neighbourCount() << Integer.SIZE | rootCount);
    long[] counts = Arrays.stream(gathered).map(both -> (int) both).toArray();
    long[] messages = Arrays.stream(gathered).map(both -> both >> Integer.SIZE).toArray();
    long first = Arrays.stream(counts, 0, communicator.rank()).sum();
    for (int node = 0; node < roots.length; node++) {
      number[node] += first;
    }
    fine.updateGhosts(number);

    long[] global = new long[roots.length];
    Arrays.setAll(global, i -> roots[i] == Aggregation.NONE ? -1 : number[fine.local(roots[i])]);

    IndexMap coarse =
        IndexMap.ofCounts(communicator, pool(counts, messages, nodesPerRank))
            .withGhosts(Arrays.stream(global).filter(g -> g >= 0).toArray());
    int[] ofNode = new int[roots.length];
    Arrays.setAll(ofNode, i -> global[i] < 0 ? -1 : coarse.local(global[i]));
    return new Aggregates(coarse, ofNode);
  }

  /**
   * A stack of flat cells that has become one node before its neighbours has no strong coupling,
   * yet no smoother can move it. It waits as an aggregate of its own, if the level still shrinks.
   */
  private static void keepLoners(IndexMap nodes, BitSet floating, long[] roots) {
    int[] loners = floating.stream().filter(node -> roots[node] == Aggregation.NONE).toArray();
    long joined = Arrays.stream(roots).filter(root -> root != Aggregation.NONE).count();
    if (nodes.communicator().sum(joined - loners.length) > 0) {
      Arrays.stream(loners).forEach(node -> roots[node] = nodes.global(node));
    }
  }

  /**
   * How many aggregates each rank owns once consecutive ranks have pooled theirs, which keeps the
   * global numbering. A pool's owner talks to all its members and their neighbours, so it is the
   * member that sends the fewest messages so far.
   */
  static long[] pool(long[] counts, long[] messages, int nodesPerRank) {
    long[] owned = new long[counts.length];
    long remaining = Arrays.stream(counts).sum();
    int quietest = 0;
    int members = 0;
    long pooled = 0;
    for (int rank = 0; rank < counts.length; rank++) {
      if (counts[rank] == 0) {
        continue;
      }
      if (members++ == 0 || messages[rank] < messages[quietest]) {
        quietest = rank;
      }
      pooled += counts[rank];
      remaining -= counts[rank];
      boolean enough = pooled >= nodesPerRank && 2 * remaining >= nodesPerRank;
      if (enough || members == LARGEST_POOL || remaining == 0) {
        owned[quietest] = pooled;
        members = 0;
        pooled = 0;
      }
    }
    return owned;
  }
}
