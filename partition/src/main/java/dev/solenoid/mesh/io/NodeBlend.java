package dev.solenoid.mesh.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Interpolates values that vanish at the corners between the nodes of a {@link NodeLayout}. A whole
 * simplex, and each edge and complete face, has its Lagrange polynomial. Elsewhere those are
 * blended as by Gordon and Hall (1973): each fades with the sum of its corners' weights.
 */
final class NodeBlend {
  /**
   * An edge, a face or a whole simplex.
   *
   * @param axes sets of corners, as bits, whose weights add up to the Lagrange polynomial's
   *     coordinates
   * @param count how often it counts in the blend
   */
  private record Side(int corners, int[] axes, int[] nodes, int count) {}

  private final NodeLayout layout;
  private final List<Side> sides = new ArrayList<>();

  NodeBlend(NodeLayout layout) {
    this.layout = layout;
    Shape shape = layout.shape;
    if (shape.isSimplex() && (layout.complete || layout.degree == 2)) {
      add(IntStream.range(0, shape.corners).toArray(), false, 1);
      return;
    }
    List<int[]> faces =
        layout.order.faces(shape).stream()
            .filter(face -> layout.complete || (layout.degree == 2 && face.length == 3))
            .toList();
    faces.forEach(face -> add(face, face.length == 4, 1));
    for (int[] edge : layout.order.edges(shape)) {
      add(edge, false, 1 - (int) faces.stream().filter(f -> (bits(edge) & ~bits(f)) == 0).count());
    }
  }

  private static int bits(int... corners) {
    return Arrays.stream(corners).map(corner -> 1 << corner).sum();
  }

  private void add(int[] corners, boolean square, int count) {
    int[] axes = new int[corners.length];
    Arrays.setAll(axes, i -> square ? bits(corners[i], corners[(i + 1) % 4]) : bits(corners[i]));
    int[] nodes =
        IntStream.range(layout.shape.corners, layout.nodes.size())
            .filter(node -> (NodeLayout.support(layout.nodes.get(node)) & ~bits(corners)) == 0)
            .toArray();
    sides.add(new Side(bits(corners), axes, nodes, count));
  }

  /** The share of each node's value at a place. */
  double[] sharesAt(double[] weights) {
    double[] shares = new double[layout.nodes.size()];
    for (Side side : sides) {
      double fading = sum(weights, side.corners);
      for (int i = 0; i < side.nodes.length && fading > 0; i++) {
        double share = side.count * fading;
        for (int axis : side.axes) {
          long steps = Math.round(layout.degree * sum(layout.nodes.get(side.nodes[i]), axis));
          double at = layout.degree * sum(weights, axis) / fading;
          for (int n = 0; n < steps; n++) {
            share *= (at - n) / (n + 1);
          }
        }
        shares[side.nodes[i]] += share;
      }
    }
    return shares;
  }

  private static double sum(double[] weights, int corners) {
    double sum = 0;
    for (int corner = 0; corner < weights.length; corner++) {
      sum += (corners >> corner & 1) * weights[corner];
    }
    return sum;
  }
}
