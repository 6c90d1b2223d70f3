package dev.solenoid.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Halves every edge. A tetrahedron gives four tips, and an octahedron that is cut into four. */
final class UniformSplit extends Split {
  private static final int[][] EDGE_CHILDREN = {{0, 2}, {1, 2}};
  private static final int[][] TRIANGLE_CHILDREN = {{0, 4, 5}, {1, 3, 5}, {2, 3, 4}, {3, 4, 5}};
  private static final int[][] TIPS = {{0, 4, 5, 6}, {1, 4, 7, 8}, {2, 5, 7, 9}, {3, 6, 8, 9}};

  /** The three ways to cut the octahedron; each child starts with the diagonal. */
  private static final int[][][] CUTS = {
    {{5, 8, 4, 6}, {5, 8, 6, 9}, {5, 8, 9, 7}, {5, 8, 7, 4}},
    {{6, 7, 4, 5}, {6, 7, 5, 9}, {6, 7, 9, 8}, {6, 7, 8, 4}},
    {{4, 9, 5, 6}, {4, 9, 6, 8}, {4, 9, 8, 7}, {4, 9, 7, 5}}
  };

  /** Relative differences below this are ties: far above round-off, even far from the origin. */
  private static final double TIE = 1e-5;

  /** A cut of a curved cell is open if its smallest child is this share of the best cut's. */
  private static final double SOUND_SHARE = 0.75;

  private final double[] childCorners = new double[12];

  @Override
  boolean halves(int edge) {
    return true;
  }

  @Override
  int[][] ofSide(int[] edges) {
    return edges.length == 1 ? EDGE_CHILDREN : TRIANGLE_CHILDREN;
  }

  @Override
  int[][] ofCell(int[] edges, int[] nodes, double[] coordinates, @Nullable ChildShapes shapes) {
    if (edges.length == 3) {
      return TRIANGLE_CHILDREN;
    }
    int[][] cut = bestCut(shapes == null ? CUTS : soundCuts(shapes), nodes, coordinates);
    int[][] children = Arrays.copyOf(TIPS, TIPS.length + cut.length);
    System.arraycopy(cut, 0, children, TIPS.length, cut.length);
    return children;
  }

  /** In a thin curved cell, a diagonal that runs along the layer may leave it. */
  private static int[][][] soundCuts(ChildShapes shapes) {
    double[] growth = Arrays.stream(CUTS).mapToDouble(shapes::leastGrowth).toArray();
    double best = Arrays.stream(growth).max().orElseThrow();
    return IntStream.range(0, growth.length)
        .filter(cut -> !(growth[cut] < Math.min(best, SOUND_SHARE * best)))
        .mapToObj(cut -> CUTS[cut])
        .toArray(int[][][]::new);
  }

  /**
   * The shortest diagonal keeps the cells' shape over many levels. Among equal ones the better
   * children win, which turns a box mesh into the finer box mesh; after that the corner order.
   */
  private int[][] bestCut(int[][][] cuts, int[] nodes, double[] coordinates) {
    int[][] best = cuts[0];
    for (int i = 1; i < cuts.length; i++) {
      int[][] cut = cuts[i];
      double ratio =
          squaredDiagonal(cut, nodes, coordinates) / squaredDiagonal(best, nodes, coordinates);
      if (Math.abs(ratio - 1) <= TIE) {
        ratio =
            worstDistortion(cut, nodes, coordinates) / worstDistortion(best, nodes, coordinates);
      }
      if (ratio < 1 - TIE) {
        best = cut;
      }
    }
    return best;
  }

  private static double squaredDiagonal(int[][] cut, int[] nodes, double[] coordinates) {
    int from = 3 * nodes[cut[0][0]];
    int to = 3 * nodes[cut[0][1]];
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      double step = coordinates[to + axis] - coordinates[from + axis];
      sum += step * step;
    }
    return sum;
  }

  private double worstDistortion(int[][] cut, int[] nodes, double[] coordinates) {
    double worst = 0;
    for (int[] child : cut) {
      for (int corner = 0; corner < 4; corner++) {
        System.arraycopy(coordinates, 3 * nodes[child[corner]], childCorners, 3 * corner, 3);
      }
      worst = Math.max(worst, CellShape.distortion(3, childCorners));
    }
    return worst;
  }
}
