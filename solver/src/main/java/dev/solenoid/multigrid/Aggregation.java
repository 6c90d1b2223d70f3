package dev.solenoid.multigrid;

import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.Reduction;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Groups nodes into aggregates: a root, its neighbours, and nodes left over nearby. Aggregates
 * cross rank boundaries, so their shape does not depend on how few nodes a rank holds.
 */
final class Aggregation {
  /** The root of a node that is in no aggregate. */
  static final long NONE = -1;

  /** The second pass fills large gaps: a root needs only this share of its neighbours free. */
  private static final double GAP_SHARE = 0.75;

  /** Each costs four exchanges. These settle most of a border, and the second pass the rest. */
  private static final int AUCTIONS = 3;

  private final StrengthGraph graph;
  private final IndexMap nodes;
  private final int[] start;
  private final int[] neighbour;
  private final long[] root;

  private Aggregation(StrengthGraph graph) {
    this.graph = graph;
    nodes = graph.nodes();
    start = graph.start();
    neighbour = graph.neighbour();
    root = new long[nodes.size()];
    Arrays.fill(root, NONE);
  }

  /** For each owned node, the global index of its aggregate's root, or NONE. Collective. */
  static long[] roots(StrengthGraph graph) {
    Aggregation aggregation = new Aggregation(graph);
    aggregation.plant(1, AUCTIONS);
    aggregation.plant(GAP_SHARE, 1);
    long[] roots = new long[graph.nodes().ownedCount()];
    Arrays.setAll(roots, aggregation::ownOrNearestRoot);
    return roots;
  }

  /** Makes roots of free nodes that have the given share of their neighbours free. */
  private void plant(double share, int auctions) {
    IntArrayList candidates = new IntArrayList();
    for (int node = 0; node < nodes.ownedCount(); node++) {
      if (nodes.ghostCount() > 0 && touchesGhost(node) && canBeRoot(node, share)) {
        candidates.add(node);
      }
    }
    for (int round = 0; round < auctions && nodes.neighbourCount() > 0; round++) {
      auction(candidates);
      candidates.removeIf((int node) -> !canBeRoot(node, share));
    }
    // Taken in order, roots pack more tightly than at random. Those at a border wait for the second
    // pass, and then make do with their own side.
    for (int node = 0; node < nodes.ownedCount(); node++) {
      if (canBeRoot(node, share) && (share < 1 || !touchesGhost(node))) {
        claim(node, nodes.ownedCount());
      }
    }
    nodes.updateGhosts(root);
  }

  /** Each candidate bids for itself and its free neighbours; whoever wins them all is a root. */
  private void auction(IntArrayList candidates) {
    long[] best = new long[nodes.size()];
    Arrays.fill(best, Long.MIN_VALUE);
    for (int i = 0; i < candidates.size(); i++) {
      placeBid(candidates.getInt(i), best);
    }
    nodes.reduceEverywhere(best, Reduction.MAX);
    IntArrayList winners = new IntArrayList(candidates);
    winners.removeIf((int node) -> !wins(node, best));
    for (int i = 0; i < winners.size(); i++) {
      claim(winners.getInt(i), nodes.size());
    }
    nodes.reduceEverywhere(root, Reduction.MAX);
  }

  /** A one-to-one scramble: no two nodes bid the same, and chains of losers stay short. */
  private long bid(int node) {
    return HashCommon.murmurHash3(nodes.global(node));
  }

  private void placeBid(int node, long[] best) {
    long bid = bid(node);
    best[node] = Math.max(best[node], bid);
    for (int k = start[node]; k < start[node + 1]; k++) {
      best[neighbour[k]] = Math.max(best[neighbour[k]], bid);
    }
  }

  private boolean wins(int node, long[] best) {
    long bid = bid(node);
    for (int k = start[node]; k < start[node + 1]; k++) {
      if (root[neighbour[k]] == NONE && best[neighbour[k]] != bid) {
        return false;
      }
    }
    return best[node] == bid;
  }

  private boolean touchesGhost(int node) {
    // Neighbours ascend, and ghosts come last.
    return graph.degree(node) > 0 && neighbour[start[node + 1] - 1] >= nodes.ownedCount();
  }

  private boolean canBeRoot(int node, double share) {
    if (root[node] != NONE) {
      return false;
    }
    int free = 0;
    for (int k = start[node]; k < start[node + 1]; k++) {
      free += root[neighbour[k]] == NONE ? 1 : 0;
    }
    return free > 0 && free >= share * graph.degree(node);
  }

  /** Takes the free neighbours whose local index is below a limit. */
  private void claim(int node, int limit) {
    root[node] = nodes.global(node);
    for (int k = start[node]; k < start[node + 1]; k++) {
      if (neighbour[k] < limit && root[neighbour[k]] == NONE) {
        root[neighbour[k]] = root[node];
      }
    }
  }

  /** A node that is left over joins the aggregate to which it is coupled most in total. */
  private long ownOrNearestRoot(int node) {
    if (root[node] != NONE) {
      return root[node];
    }
    long nearest = NONE;
    float most = -1;
    for (int k = start[node]; k < start[node + 1]; k++) {
      long candidate = root[neighbour[k]];
      if (candidate != NONE && candidate != nearest) {
        float total = coupling(node, candidate);
        if (total > most) {
          most = total;
          nearest = candidate;
        }
      }
    }
    return nearest;
  }

  private float coupling(int node, long aggregate) {
    float total = 0;
    for (int k = start[node]; k < start[node + 1]; k++) {
      total += root[neighbour[k]] == aggregate ? graph.weight()[k] : 0;
    }
    return total;
  }
}
