package dev.solenoid.graph;

import dev.solenoid.mesh.Mesh;
import java.util.Arrays;

/**
 * An undirected graph with positive weights on its nodes and links. Each link is stored at both of
 * its ends, and may be repeated: a cut costs the weight of each link that it crosses.
 */
public final class Graph {
  // Read directly within the package: accessors are slow until they have been compiled.
  final int[] weights;
  final int[] firstLink;
  final int[] targets;
  final int[] linkWeights;

  private final int totalWeight;
  private final int heaviest;

  /** Keeps the arrays. The links of node i are those from firstLink[i] to firstLink[i + 1]. */
  Graph(int[] weights, int[] firstLink, int[] targets, int[] linkWeights) {
    this.weights = weights;
    this.firstLink = firstLink;
    this.targets = targets;
    this.linkWeights = linkWeights;
    int sum = 0;
    int most = 0;
    for (int weight : weights) {
      sum += weight;
      most = weight > most ? weight : most;
    }
    totalWeight = sum;
    heaviest = most;
  }

  /**
   * A graph whose links all weigh one. Keeps the arrays.
   *
   * @param firstLink the targets of node i are those from firstLink[i] to firstLink[i + 1]
   */
  public static Graph of(int[] weights, int[] firstLink, int[] targets) {
    int[] linkWeights = new int[targets.length];
    Arrays.fill(linkWeights, 1);
    return new Graph(weights, firstLink, targets, linkWeights);
  }

  /**
   * One whose nodes weigh one too, and have so many entries of a table; negative ones are no links.
   */
  public static Graph ofTable(int[] neighbours, int perNode) {
    int[] weights = new int[neighbours.length / perNode];
    Arrays.fill(weights, 1);
    int[] firstLink = new int[weights.length + 1];
    int[] targets = new int[neighbours.length];
    for (int k = 0, links = 0; k < neighbours.length; k++) {
      if (neighbours[k] >= 0 && neighbours[k] != k / perNode) {
        targets[links++] = neighbours[k];
      }
      firstLink[k / perNode + 1] = links;
    }
    return of(weights, firstLink, targets);
  }

  /**
   * The graph of clusters of cells, weighted by their cells and linked by their common facets.
   *
   * @param cluster the node of each cell; the nodes are counted from 0 without gaps
   */
  public static Graph ofClusters(Mesh mesh, int[] cluster) {
    int dimension = mesh.dimension();
    int nodes = 0;
    for (int node : cluster) {
      nodes = Math.max(nodes, node + 1);
    }
    int[] weights = new int[nodes];
    int[] firstLink = new int[nodes + 1];
    for (int cell = 0; cell < cluster.length; cell++) {
      int node = cluster[cell];
      weights[node]++;
      for (int corner = 0; corner <= dimension; corner++) {
        firstLink[node + 1] += linked(mesh, cluster, cell, corner) >= 0 ? 1 : 0;
      }
    }
    for (int node = 0; node < nodes; node++) {
      firstLink[node + 1] += firstLink[node];
    }
    return of(weights, firstLink, targets(mesh, cluster, firstLink));
  }

  private static int[] targets(Mesh mesh, int[] cluster, int[] firstLink) {
    int[] targets = new int[firstLink[firstLink.length - 1]];
    int[] next = Arrays.copyOf(firstLink, firstLink.length - 1);
    for (int cell = 0; cell < cluster.length; cell++) {
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        int target = linked(mesh, cluster, cell, corner);
        if (target >= 0) {
          targets[next[cluster[cell]]++] = target;
        }
      }
    }
    return targets;
  }

  /** The other cluster across a facet, or -1. */
  private static int linked(Mesh mesh, int[] cluster, int cell, int corner) {
    int neighbour = mesh.neighbour(cell, corner);
    return neighbour < 0 || cluster[neighbour] == cluster[cell] ? -1 : cluster[neighbour];
  }

  public int nodeCount() {
    return weights.length;
  }

  public int totalWeight() {
    return totalWeight;
  }

  int heaviest() {
    return heaviest;
  }

  /** The graph of some nodes and the links among them; its node i is {@code nodes[i]}. */
  public Graph subgraph(int[] nodes) {
    int[] numberPlusOne = new int[weights.length];
    int[] keptWeights = new int[nodes.length];
    int room = 0;
    for (int i = 0; i < nodes.length; i++) {
      numberPlusOne[nodes[i]] = i + 1;
      keptWeights[i] = weights[nodes[i]];
      room += firstLink[nodes[i] + 1] - firstLink[nodes[i]];
    }
    Graph kept = new Graph(keptWeights, new int[nodes.length + 1], new int[room], new int[room]);
    for (int i = 0; i < nodes.length; i++) {
      kept.firstLink[i + 1] = copyLinks(nodes[i], numberPlusOne, kept, kept.firstLink[i]);
    }
    return kept;
  }

  private int copyLinks(int node, int[] numberPlusOne, Graph kept, int start) {
    int end = start;
    for (int link = firstLink[node]; link < firstLink[node + 1]; link++) {
      if (numberPlusOne[targets[link]] > 0) {
        kept.targets[end] = numberPlusOne[targets[link]] - 1;
        kept.linkWeights[end++] = linkWeights[link];
      }
    }
    return end;
  }

  public int weight(int node) {
    return weights[node];
  }

  /** The links of a node run from here to the first link of the next node. */
  public int firstLink(int node) {
    return firstLink[node];
  }

  public int target(int link) {
    return targets[link];
  }
}
