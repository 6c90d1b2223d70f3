package dev.solenoid.graph;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The multilevel k-way method of Karypis and Kumar (1998): coarsens the graph, splits the coarsest
 * by recursive bisection, and refines the parts on each level on the way back.
 */
public final class MultilevelPartitioner implements Partitioner {
  private static final int COARSEST_NODES_PER_PART = 40;
  private static final int FEWEST_COARSEST_NODES = 2000;

  /** Few parts have short borders, so that balance matters more than the cut. */
  private static final double TOLERANCE_PER_HALVING = 0.005;

  private static final double LARGEST_TOLERANCE = 0.03;
  private static final double BISECTION_TOLERANCE = 0.01;
  private static final int MOST_PARTS_TO_EVEN = 8;
  private static final double PRICE_OF_EVEN_PARTS = 1.03;

  @Override
  public int[] partition(Graph graph, int parts) {
    if (parts == 1) {
      return new int[graph.nodeCount()];
    }
    if (parts >= graph.nodeCount()) {
      int[] part = new int[graph.nodeCount()];
      Arrays.setAll(part, node -> node);
      return part;
    }
    int[] part = partition(graph, parts, 0, new SplittableRandom(1));
    fillEmptyParts(part, parts);
    return part;
  }

  /** With only a node or two for each part, rounding in the bisections can leave some without. */
  private static void fillEmptyParts(int[] part, int parts) {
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

  private static int[] partition(Graph graph, int parts, int depth, SplittableRandom random) {
    long coarsest = Math.max(FEWEST_COARSEST_NODES, (long) COARSEST_NODES_PER_PART * parts);
    Coarsening level =
        graph.nodeCount() > coarsest
            ? new Coarsening(graph, (int) (2 + 2L * graph.totalWeight() / coarsest), random)
            : null;
    int[] part =
        level == null || level.stalled()
            ? bisectRecursively(graph, parts)
            : level.project(partition(level.coarse(), parts, depth + 1, random));
    int[] capacity = new int[parts];
    // Heavy coarse nodes need room to move; the finer levels restore the balance.
    Arrays.fill(capacity, capacity(graph, parts) + (depth == 0 ? 0 : graph.heaviest() / 2));
    new Refiner(graph, part, capacity).refine();
    return depth == 0 ? evenIfCheap(graph, part, parts) : part;
  }

  /** The same parts in exact balance if that cuts hardly more; otherwise unchanged. */
  private static int[] evenIfCheap(Graph graph, int[] part, int parts) {
    if (parts > MOST_PARTS_TO_EVEN) {
      return part;
    }
    int[] capacity = new int[parts];
    Arrays.fill(capacity, (graph.totalWeight() + parts - 1) / parts);
    int[] even = part.clone();
    Refiner refiner = new Refiner(graph, even, capacity);
    long cut = refiner.cut();
    refiner.refine();
    return refiner.cost() <= cut * PRICE_OF_EVEN_PARTS ? even : part;
  }

  private static int capacity(Graph graph, int parts) {
    int halvings = Integer.SIZE - Integer.numberOfLeadingZeros(parts - 1);
    double tolerance = Math.min(LARGEST_TOLERANCE, TOLERANCE_PER_HALVING * halvings);
    double mean = (double) graph.totalWeight() / parts;
    return (int) Math.max(Math.ceil(mean), mean * (1 + tolerance));
  }

  private static int[] bisectRecursively(Graph graph, int parts) {
    int[] part = new int[graph.nodeCount()];
    if (parts == 1 || part.length <= 1) {
      return part;
    }
    int lowParts = parts / 2;
    int[] sides = Bisection.split(graph, (double) lowParts / parts, BISECTION_TOLERANCE);
    if (parts == 2) {
      return sides;
    }
    for (int side = 0; side < 2; side++) {
      int[] nodes = Bisection.nodesOf(sides, side);
      int[] within =
          bisectRecursively(graph.subgraph(nodes), side == 0 ? lowParts : parts - lowParts);
      for (int i = 0; i < nodes.length; i++) {
        part[nodes[i]] = side * lowParts + within[i];
      }
    }
    return part;
  }
}
