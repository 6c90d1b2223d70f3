package dev.solenoid.graph;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Splits a graph in two by the multilevel method. Deterministic. */
public final class Bisection {
  private static final int COARSEST_NODES = 60;
  private static final int SEEDS = 4;

  /** The first level of at most this size is split several times, each coarsened differently. */
  private static final int RETRIED_NODES = 1000;

  private static final int TRIES = 3;

  private final double share;
  private final double tolerance;
  private final SplittableRandom random = new SplittableRandom(1);

  /** The cost of the split that was refined last. */
  private long cost;

  private Bisection(double share, double tolerance) {
    this.share = share;
    this.tolerance = tolerance;
  }

  /**
   * The side of each node, 0 or 1.
   *
   * @param share the fraction of the weight that side 0 should get
   * @param tolerance the fraction by which a side may exceed its due, besides one node's weight
   */
  public static int[] split(Graph graph, double share, double tolerance) {
    return graph.nodeCount() == 0 ? new int[0] : new Bisection(share, tolerance).best(graph, TRIES);
  }

  /** The nodes of one side, in order. */
  public static int[] nodesOf(int[] sides, int side) {
    int[] nodes = new int[sides.length];
    int count = 0;
    for (int node = 0; node < sides.length; node++) {
      if (sides[node] == side) {
        nodes[count++] = node;
      }
    }
    return Arrays.copyOf(nodes, count);
  }

  private int[] best(Graph graph, int tries) {
    if (graph.nodeCount() > RETRIED_NODES) {
      return throughCoarser(graph, tries);
    }
    boolean coarsest = graph.nodeCount() <= COARSEST_NODES;
    int[] best = new int[0];
    long bestCost = Long.MAX_VALUE;
    for (int i = 0; i < (coarsest ? SEEDS : tries); i++) {
      int[] sides = coarsest ? refine(graph, grow(graph)) : throughCoarser(graph, 1);
      if (cost < bestCost) {
        bestCost = cost;
        best = sides;
      }
    }
    return best;
  }

  private int[] throughCoarser(Graph graph, int tries) {
    Coarsening level = new Coarsening(graph, 2 + graph.totalWeight() / COARSEST_NODES * 2, random);
    return refine(
        graph, level.stalled() ? grow(graph) : level.project(best(level.coarse(), tries)));
  }

  private int[] refine(Graph graph, int[] sides) {
    Refiner refiner =
        new Refiner(graph, sides, new int[] {capacity(graph, share), capacity(graph, 1 - share)});
    refiner.refine();
    cost = refiner.cost();
    return sides;
  }

  private int capacity(Graph graph, double fraction) {
    double due = fraction * graph.totalWeight();
    return (int) Math.max(due * (1 + tolerance), Math.ceil(due) + graph.heaviest() - 1);
  }

  /** Grows side 0 from a random node, always by the node that adds least to the cut. */
  private int[] grow(Graph graph) {
    int nodes = graph.nodeCount();
    int[] sides = new int[nodes];
    Arrays.fill(sides, 1);
    GainQueue front = new GainQueue(nodes);
    int seed = random.nextInt(nodes);
    double missing = share * graph.totalWeight();
    for (int taken = 0; taken < nodes; taken++) {
      while (sides[seed] == 0) {
        seed = (seed + 1) % nodes;
      }
      int node = front.isEmpty() ? seed : front.pop();
      if (graph.weights[node] > 2 * missing) {
        break;
      }
      missing -= graph.weights[node];
      take(graph, node, sides, front);
    }
    return sides;
  }

  private static void take(Graph graph, int node, int[] sides, GainQueue front) {
    sides[node] = 0;
    for (int link = graph.firstLink[node]; link < graph.firstLink[node + 1]; link++) {
      if (sides[graph.targets[link]] == 1) {
        front.put(graph.targets[link], gain(graph, graph.targets[link], sides));
      }
    }
  }

  private static int gain(Graph graph, int node, int[] sides) {
    int gain = 0;
    for (int link = graph.firstLink[node]; link < graph.firstLink[node + 1]; link++) {
      gain += (1 - 2 * sides[graph.targets[link]]) * graph.linkWeights[link];
    }
    return gain;
  }
}
