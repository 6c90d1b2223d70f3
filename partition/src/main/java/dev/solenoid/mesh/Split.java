package dev.solenoid.mesh;

import org.jspecify.annotations.Nullable;

/**
 * How a {@link Refinement} cuts its simplices. A child is given by the <em>nodes</em> of its
 * parent: the corners, and then the middles of the edges in the order of {@link #ends}.
 */
public abstract sealed class Split permits UniformSplit, LongestEdges {
  private static final int[][][] ENDS = {
    {{0, 0}, {1, 1}, {0, 1}},
    {{0, 0}, {1, 1}, {2, 2}, {1, 2}, {0, 2}, {0, 1}},
    {{0, 0}, {1, 1}, {2, 2}, {3, 3}, {0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}
  };

  /** For each node of a simplex with so many corners, the two that it lies between. */
  static int[][] ends(int corners) {
    return ENDS[corners - 2];
  }

  abstract boolean halves(int edge);

  /** The children of an edge or a triangle, given the mesh's numbers of its edges. */
  abstract int[][] ofSide(int[] edges);

  /**
   * The children of a cell.
   *
   * @param nodes the vertex of the fine mesh at each node
   * @param coordinates those of the fine mesh
   * @param shapes on the cell; null if it is straight
   */
  abstract int[][] ofCell(
      int[] edges, int[] nodes, double[] coordinates, @Nullable ChildShapes shapes);
}
