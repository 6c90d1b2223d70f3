package dev.solenoid.graph;

import dev.solenoid.mesh.Clusters;
import dev.solenoid.mesh.Mesh;
import java.util.stream.IntStream;

/** The part that each cell of a mesh goes to. Clusters of flat cells stay whole. */
public final class MeshPartition {

  private final Mesh mesh;
  private final int parts;
  private final int[] part;

  private MeshPartition(Mesh mesh, int parts, int[] part) {
    this.mesh = mesh;
    this.parts = parts;
    this.part = part;
  }

  /** Into equal parts. */
  public static MeshPartition of(Mesh mesh, int parts) {
    return of(mesh, new MultilevelPartitioner(parts));
  }

  /** Among the {@link Crew#members} of a crew. */
  public static MeshPartition of(Mesh mesh, Crew crew) {
    return of(mesh, crew.partitioner());
  }

  private static MeshPartition of(Mesh mesh, MultilevelPartitioner partitioner) {
    int parts = partitioner.parts();
    int[] part = new int[mesh.cellCount()];
    if (parts > 1) {
      int[] cluster = nodesOfCells(mesh);
      int[] partOfCluster = partitioner.partition(Graph.ofClusters(mesh, cluster));
      for (int cell = 0; cell < part.length; cell++) {
        part[cell] = partOfCluster[cluster[cell]];
      }
    }
    return new MeshPartition(mesh, parts, part);
  }

  /** Numbers the clusters and the cells outside them, in the order of the cells. */
  static int[] nodesOfCells(Mesh mesh) {
    int[] node = IntStream.range(0, mesh.cellCount()).toArray();
    for (int[] cluster : Clusters.inseparable(mesh)) {
      for (int cell : cluster) {
        node[cell] = cluster[0];
      }
    }
    for (int cell = 0, count = 0; cell < node.length; cell++) {
      node[cell] = node[cell] == cell ? count++ : node[node[cell]];
    }
    return node;
  }

  public int parts() {
    return parts;
  }

  public int part(int cell) {
    return part[cell];
  }

  /** The number of facets between cells of different parts. */
  public int cutFacets() {
    int count = 0;
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      if (!mesh.isExterior(facet)
          && part[mesh.facetCell(facet, 0)] != part[mesh.facetCell(facet, 1)]) {
        count++;
      }
    }
    return count;
  }

  /** The cells of the largest part over the mean. */
  public double imbalance() {
    int[] sizes = new int[parts];
    int largest = 0;
    for (int p : part) {
      largest = Math.max(largest, ++sizes[p]);
    }
    return (double) largest * parts / part.length;
  }
}
