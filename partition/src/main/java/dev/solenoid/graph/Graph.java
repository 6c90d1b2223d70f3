package dev.solenoid.graph;

import dev.solenoid.mesh.Mesh;
import java.util.Arrays;

/**
 * An undirected graph of weighted nodes with positions. Each link is stored at both of its ends,
 * and may be repeated: a cut costs one for each link that it crosses.
 */
public final class Graph {
  private final int dimension;
  private final double[] positions;
  private final int[] weights;
  private final int[] firstLink;
  private final int[] targets;

  private Graph(int dimension, double[] positions, int[] weights, int[] firstLink, int[] targets) {
    this.dimension = dimension;
    this.positions = positions;
    this.weights = weights;
    this.firstLink = firstLink;
    this.targets = targets;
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
    double[] positions = new double[nodes * dimension];
    for (int cell = 0; cell < cluster.length; cell++) {
      int node = cluster[cell];
      weights[node]++;
      for (int axis = 0; axis < dimension; axis++) {
        positions[node * dimension + axis] += mesh.cellCentre(cell, axis);
      }
      for (int corner = 0; corner <= dimension; corner++) {
        firstLink[node + 1] += linked(mesh, cluster, cell, corner) >= 0 ? 1 : 0;
      }
    }
    for (int node = 0; node < nodes; node++) {
      firstLink[node + 1] += firstLink[node];
      for (int axis = 0; axis < dimension; axis++) {
        positions[node * dimension + axis] /= weights[node];
      }
    }
    return new Graph(dimension, positions, weights, firstLink, targets(mesh, cluster, firstLink));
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

  public int dimension() {
    return dimension;
  }

  /** A copy of the positions, node by node. */
  public double[] positions() {
    return positions.clone();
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
