package dev.solenoid.mesh;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The shapes of the children of a curved cell, which together are exactly that cell. A child's
 * corner is named by the parent's node: its corners, then its midpoints, as in {@link Split}.
 *
 * <p>What a facet gets depends only on that facet's shifts, bit for bit, so ranks agree on it.
 */
final class ChildShapes {

  private final Mesh coarse;
  private final int d;
  private final LagrangeShape shape;
  private final int[][] ends;

  /** The nodes of all children are those of twice the degree. */
  private final LagrangeShape lattice;

  private final double[][] values;

  /** What a step towards each of the parent's corners adds to an index of {@link #shifts}. */
  private final int[] strides;

  private final double[][] shifts;
  private final double[] parentCorners;

  ChildShapes(Mesh coarse) {
    this.coarse = coarse;
    d = coarse.dimension();
    shape = coarse.curvature().shape();
    ends = Split.ends(d + 1);
    lattice = new LagrangeShape(d, 2 * shape.degree());
    values = new double[lattice.size()][];
    Arrays.setAll(values, node -> shape.values(lattice.weights(node)));
    int side = lattice.degree() + 1;
    strides = new int[] {0, 1, side, side * side};
    shifts = new double[strides[d] * side][];
    parentCorners = new double[d * (d + 1)];
  }

  /** Turns to a curved cell. */
  void moveTo(int cell) {
    coarse.cellCorners(cell, parentCorners);
    for (int node = 0; node < lattice.size(); node++) {
      int index = 0;
      for (int corner = 1; corner <= d; corner++) {
        index += lattice.steps(node, corner) * strides[corner];
      }
      shifts[index] = coarse.curvature().combine(cell, values[node]);
    }
  }

  /** The shift at one of the parent's corners or midpoints. */
  double[] shiftAt(int node) {
    return shifts[shape.degree() * stride(node)];
  }

  private int stride(int node) {
    return strides[ends[node][0]] + strides[ends[node][1]];
  }

  /** The least {@link #growth} of some children. */
  double leastGrowth(int[][] children) {
    return Arrays.stream(children).mapToDouble(this::growth).min().orElseThrow();
  }

  /** The volume of a child's straight cell over its share of the parent's; negative if inverted. */
  private double growth(int[] child) {
    double[] plain = new double[parentCorners.length];
    double[] moved = new double[parentCorners.length];
    for (int i = 0; i < plain.length; i++) {
      int[] pair = ends[child[i / d]];
      int x = i % d;
      double origin = parentCorners[x];
      plain[i] =
          (parentCorners[pair[0] * d + x] - origin + (parentCorners[pair[1] * d + x] - origin)) / 2;
      moved[i] = plain[i] + shiftAt(child[i / d])[x];
    }
    return CellShape.signedMeasure(d, moved) / CellShape.signedMeasure(d, plain);
  }

  /** The shifts of a child whose corners are in their final order; null if it is straight. */
  double @Nullable [] shiftsOf(int[] child) {
    double[] own = new double[shape.size() * d];
    boolean curved = false;
    for (int node = 0; node < shape.size(); node++) {
      int index = 0;
      for (int corner = 0; corner <= d; corner++) {
        index += shape.steps(node, corner) * stride(child[corner]);
      }
      for (int x = 0; x < d; x++) {
        double straight = 0;
        for (int corner = 0; corner <= d; corner++) {
          straight +=
              shiftAt(child[corner])[x] * ((double) shape.steps(node, corner) / shape.degree());
        }
        own[node * d + x] = shifts[index][x] - straight;
        curved |= own[node * d + x] != 0;
      }
    }
    return curved ? own : null;
  }
}
