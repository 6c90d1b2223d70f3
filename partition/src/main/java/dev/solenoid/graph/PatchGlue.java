package dev.solenoid.graph;

import dev.solenoid.mesh.CellShape;
import dev.solenoid.mesh.Mesh;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/**
 * Joins each badly shaped cell and its facet neighbours into a cluster that no cut may cross. The
 * solver treats them as one patch, which works only on one rank.
 */
final class PatchGlue {
  private final Mesh mesh;
  private final int largestCluster;
  private final int[] parent;
  private final int[] size;
  private final int[] roots;

  private PatchGlue(Mesh mesh, int largestCluster) {
    this.mesh = mesh;
    this.largestCluster = largestCluster;
    parent = new int[mesh.cellCount()];
    size = new int[parent.length];
    roots = new int[mesh.dimension() + 2];
    for (int cell = 0; cell < parent.length; cell++) {
      parent[cell] = cell;
      size[cell] = 1;
    }
  }

  /**
   * The cluster of each cell, counted from 0. Patches that overlap are merged, the worst cells'
   * first; a patch that would make a cluster too large is left unglued.
   */
  static int[] clusters(Mesh mesh, int largestCluster) {
    PatchGlue glue = new PatchGlue(mesh, largestCluster);
    for (long key : badCellsWorstFirst(mesh)) {
      glue.joinPatch((int) key);
    }
    return glue.numberClusters();
  }

  /** Sort keys, with the cell in the low half. */
  private static long[] badCellsWorstFirst(Mesh mesh) {
    int dimension = mesh.dimension();
    double[] corners = new double[dimension * (dimension + 1)];
    LongArrayList bad = new LongArrayList();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double distortion = CellShape.distortion(dimension, mesh.cellCorners(cell, corners));
      if (distortion > CellShape.BAD_DISTORTION) {
        // Positive floats are ordered like their bits.
        bad.add((long) -Float.floatToIntBits((float) distortion) << Integer.SIZE | cell);
      }
    }
    long[] keys = bad.toLongArray();
    Arrays.sort(keys);
    return keys;
  }

  private void joinPatch(int cell) {
    int count = 0;
    roots[count++] = root(cell);
    for (int corner = 0; corner <= mesh.dimension(); corner++) {
      int neighbour = mesh.neighbour(cell, corner);
      if (neighbour >= 0) {
        roots[count++] = root(neighbour);
      }
    }
    Arrays.sort(roots, 0, count);
    int total = 0;
    for (int i = 0; i < count; i++) {
      total += i == 0 || roots[i] != roots[i - 1] ? size[roots[i]] : 0;
    }
    if (total <= largestCluster) {
      for (int i = 1; i < count; i++) {
        parent[roots[i]] = roots[0];
      }
      size[roots[0]] = total;
    }
  }

  private int root(int cell) {
    int at = cell;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  private int[] numberClusters() {
    int[] cluster = new int[parent.length];
    int count = 0;
    for (int cell = 0; cell < cluster.length; cell++) {
      // A root is its cluster's first cell, so it has been numbered.
      cluster[cell] = parent[cell] == cell ? count++ : cluster[root(cell)];
    }
    return cluster;
  }
}
