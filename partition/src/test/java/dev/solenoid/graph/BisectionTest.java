package dev.solenoid.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BisectionTest {
  private static Graph path(int[] weights) {
    int nodes = weights.length;
    int[] firstLink =
        IntStream.rangeClosed(0, nodes)
            .map(node -> Math.max(0, Math.min(2 * node - 1, 2 * nodes - 2)))
            .toArray();
    int[] targets =
        IntStream.range(0, nodes)
            .flatMap(node -> IntStream.of(node - 1, node + 1))
            .filter(target -> target >= 0 && target < nodes)
            .toArray();
    return Graph.of(weights, firstLink, targets);
  }

  private static double share(Graph graph, int[] sides) {
    return (double) Arrays.stream(Bisection.nodesOf(sides, 0)).map(graph::weight).sum()
        / graph.totalWeight();
  }

  @Test
  void cutsAPathOnceWhereItsWeightSays() {
    Graph graph = path(IntStream.range(0, 3000).map(node -> node < 500 ? 9 : 1).toArray());
    int[] sides = Bisection.split(graph, 0.5, 0.01);
    assertEquals(0.5, share(graph, sides), 0.5 * 0.01 + 1e-12);
    assertEquals(1, IntStream.range(1, 3000).filter(i -> sides[i] != sides[i - 1]).count());
  }

  @Test
  void splitsNodesWithoutLinks() {
    int[] weights = new int[5000];
    Arrays.fill(weights, 1);
    Graph graph = Graph.of(weights, new int[5001], new int[0]);
    assertEquals(0.3, share(graph, Bisection.split(graph, 0.3, 0)), 0.0003);
    int[] part = new MultilevelPartitioner(7).partition(graph);
    for (int p = 0; p < 7; p++) {
      assertTrue(Bisection.nodesOf(part, p).length <= 1.03 * 5000 / 7);
    }
  }

  @Test
  void splitsTheSmallestGraphs() {
    assertEquals(0, Bisection.split(path(new int[0]), 0.5, 0).length);
    assertEquals(1, Bisection.split(path(new int[] {1}), 0.5, 0).length);
    assertEquals(1, Arrays.stream(Bisection.split(path(new int[] {1, 1}), 0.5, 0)).sum());
  }
}
