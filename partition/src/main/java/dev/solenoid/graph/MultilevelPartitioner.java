package dev.solenoid.graph;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The multilevel k-way method of Karypis and Kumar (1998): coarsens the graph, splits the coarsest
 * by recursive bisection, and refines the parts on each level on the way back.
 */
public final class MultilevelPartitioner {
  private static final int COARSEST_NODES_PER_PART = 40;
  private static final int FEWEST_COARSEST_NODES = 2000;

  /** Few parts have short borders, so that balance matters more than the cut. */
  private static final double TOLERANCE_PER_HALVING = 0.005;

  static final double LARGEST_TOLERANCE = 0.03;
  private static final double BISECTION_TOLERANCE = 0.01;
  private static final int MOST_PARTS_TO_EVEN = 8;
  private static final double PRICE_OF_EVEN_PARTS = 1.03;

  private final int[] shares;
  private final int parts;
  private final double tolerance;

  /** For equal parts. */
  public MultilevelPartitioner(int parts) {
    this(IntStream.range(0, parts).map(part -> 1).toArray(), LARGEST_TOLERANCE);
  }

  /**
   * For parts in proportion to some shares.
   *
   * @param largestTolerance the fraction by which a part may exceed its due, at the most
   */
  MultilevelPartitioner(int[] shares, double largestTolerance) {
    this.shares = shares;
    parts = shares.length;
    if (parts < 1) {
      throw new IllegalArgumentException("at least one part is needed");
    }
    int halvings = Integer.SIZE - Integer.numberOfLeadingZeros(parts - 1);
    tolerance = Math.min(largestTolerance, TOLERANCE_PER_HALVING * halvings);
  }

  int parts() {
    return parts;
  }

  /** The part of each node, the same each time. Parts may be empty if nodes are few. */
  public int[] partition(Graph graph) {
    if (parts == 1) {
      return new int[graph.nodeCount()];
    }
    if (parts >= graph.nodeCount()) {
      int[] part = new int[graph.nodeCount()];
      Arrays.setAll(part, node -> node);
      return part;
    }
    int[] part = partition(graph, 0, new SplittableRandom(1));
    fillEmptyParts(part);
    return part;
  }

  /** With only a node or two for each part, rounding in the bisections can leave some without. */
  private void fillEmptyParts(int[] part) {
    int[] nodes = new int[parts];
    for (int p : part) {
      nodes[p]++;
    }
    int node = 0;
    for (int p = 0; p < parts; p++) {
      if (nodes[p] == 0) {
        while (nodes[part[node]] == 1) {
          node++;
        }
        nodes[part[node]]--;
        nodes[p]++;
        part[node] = p;
      }
    }
  }

  private int[] partition(Graph graph, int depth, SplittableRandom random) {
    long coarsest = Math.max(FEWEST_COARSEST_NODES, (long) COARSEST_NODES_PER_PART * parts);
    Coarsening level =
        graph.nodeCount() > coarsest
            ? new Coarsening(graph, (int) (2 + 2L * graph.totalWeight() / coarsest), random)
            : null;
    int[] part =
        level == null || level.stalled()
            ? bisectRecursively(graph, 0, parts)
            : level.project(partition(level.coarse(), depth + 1, random));
    // Heavy coarse nodes need room to move; the finer levels restore the balance.
    new Refiner(graph, part, capacities(graph, tolerance, depth == 0 ? 0 : graph.heaviest() / 2))
        .refine();
    return depth == 0 ? evenIfCheap(graph, part) : part;
  }

  /** The same parts in exact balance if that cuts hardly more; otherwise unchanged. */
  private int[] evenIfCheap(Graph graph, int[] part) {
    if (parts > MOST_PARTS_TO_EVEN) {
      return part;
    }
    int[] even = part.clone();
    Refiner refiner = new Refiner(graph, even, capacities(graph, 0, 0));
    long cut = refiner.cut();
    refiner.refine();
    return refiner.cost() <= cut * PRICE_OF_EVEN_PARTS ? even : part;
  }

  private int[] capacities(Graph graph, double excess, int room) {
    int total = sharesOf(0, parts);
    return Arrays.stream(shares)
        .mapToDouble(share -> (double) graph.totalWeight() * share / total)
        .mapToInt(due -> (int) Math.max(Math.ceil(due), due * (1 + excess)) + room)
        .toArray();
  }

  private int sharesOf(int from, int to) {
    return Arrays.stream(shares, from, to).sum();
  }

  /** Into the parts from one number up to another. */
  private int[] bisectRecursively(Graph graph, int from, int to) {
    int[] part = new int[graph.nodeCount()];
    if (to - from == 1 || part.length <= 1) {
      Arrays.fill(part, from);
      return part;
    }
    int middle = from + (to - from) / 2;
    int[] sides =
        Bisection.split(
            graph, (double) sharesOf(from, middle) / sharesOf(from, to), BISECTION_TOLERANCE);
    for (int side = 0; side < 2; side++) {
      int[] nodes = Bisection.nodesOf(sides, side);
      int[] within =
          bisectRecursively(
              graph.subgraph(nodes), side == 0 ? from : middle, side == 0 ? middle : to);
      for (int i = 0; i < nodes.length; i++) {
        part[nodes[i]] = within[i];
      }
    }
    return part;
  }
}
