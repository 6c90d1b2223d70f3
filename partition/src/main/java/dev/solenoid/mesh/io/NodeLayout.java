package dev.solenoid.mesh.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the nodes of a cell of higher order lie. A place is given by <em>weights</em>: the values
 * there of the corners' linear or multilinear shape functions. The nodes inside a pyramid, prism or
 * hexahedron are left out, since they do not shape the domain.
 */
final class NodeLayout {
  private record Key(NodeOrder order, Shape shape, int degree, int nodeCount) {}

  private static final Map<Key, NodeLayout> KNOWN = new ConcurrentHashMap<>();

  final Shape shape;
  final int degree;

  /** Whether the faces have their inner nodes too. */
  final boolean complete;

  final NodeOrder order;

  /** The weights of each node, in the file's order. */
  final List<double[]> nodes = new ArrayList<>();

  /** The nodes, and the centre of a 27-node hexahedron, which some programs list among them. */
  final List<double[]> places = new ArrayList<>();

  /** The {@link #support} of each place. */
  final int[] supports;

  NodeLayout(NodeOrder order, Shape shape, int degree, int nodeCount) {
    this.order = order;
    this.shape = shape;
    this.degree = degree;
    complete = nodeCount > shape.corners + order.edges(shape).size() * (degree - 1);
    double[][] corners = new double[shape.corners][shape.corners];
    for (int corner = 0; corner < corners.length; corner++) {
      corners[corner][corner] = 1;
    }
    addShell(shape, corners, degree);
    places.addAll(nodes);
    if (shape == Shape.HEXAHEDRON && degree == 2 && complete) {
      places.add(mix(corners, 1, 1, 1, 1, 1, 1, 1, 1));
    }
    supports = places.stream().mapToInt(NodeLayout::support).toArray();
  }

  /**
   * The shared layout, or null for an element that is linear or too low in dimension for a cell.
   */
  static @Nullable NodeLayout of(NodeOrder order, Shape shape, int degree, int nodeCount) {
    return degree < 2 || shape.dimension < 2
        ? null
        : KNOWN.computeIfAbsent(
            new Key(order, shape, degree, nodeCount),
            key -> new NodeLayout(key.order, key.shape, key.degree, key.nodeCount));
  }

  /** The nodes of a cell; those inside a face are the nodes of a smaller face within it. */
  private void addShell(Shape kind, double[][] corners, int steps) {
    if (steps == 0) {
      nodes.add(corners[0]);
      return;
    }
    nodes.addAll(Arrays.asList(corners));
    for (int[] edge : order.edges(kind)) {
      for (int step = 1; step < steps; step++) {
        nodes.add(mix(pick(corners, edge), steps - step, step));
      }
    }
    if (complete) {
      for (int[] face : order.faces(kind)) {
        addInside(
            face.length == 3 ? Shape.TRIANGLE : Shape.QUADRILATERAL, pick(corners, face), steps);
      }
      if (kind == Shape.TETRAHEDRON) {
        addInside(kind, corners, steps);
      }
    }
  }

  private void addInside(Shape kind, double[][] corners, int steps) {
    int left = steps - (kind.isSimplex() ? corners.length : 2);
    if (left >= 0) {
      double[][] inner = new double[corners.length][];
      for (int corner = 0; corner < inner.length; corner++) {
        int[] shares = new int[corners.length];
        Arrays.fill(shares, 1);
        if (kind.isSimplex()) {
          shares[corner] = left + 1;
        } else {
          shares[corner] = (steps - 1) * (steps - 1);
          shares[(corner + 1) % 4] = steps - 1;
          shares[(corner + 3) % 4] = steps - 1;
        }
        inner[corner] = mix(corners, shares);
      }
      addShell(kind, inner, left);
    }
  }

  private static double[][] pick(double[][] corners, int[] chosen) {
    return Arrays.stream(chosen).mapToObj(corner -> corners[corner]).toArray(double[][]::new);
  }

  private static double[] mix(double[][] places, int... shares) {
    double total = Arrays.stream(shares).sum();
    double[] mixed = new double[places[0].length];
    for (int i = 0; i < shares.length; i++) {
      for (int corner = 0; corner < mixed.length; corner++) {
        mixed[corner] += shares[i] / total * places[i][corner];
      }
    }
    return mixed;
  }

  /** The corners with a weight, as bits: those of the smallest edge or face that holds a place. */
  static int support(double[] weights) {
    return IntStream.range(0, weights.length).map(c -> weights[c] > 1e-12 ? 1 << c : 0).sum();
  }

  /** The weights at the place that is a linear mix, in the reference cell, of other places. */
  double[] between(double[][] places, double[] shares) {
    double[] w = new double[shape.corners];
    for (int i = 0; i < places.length; i++) {
      for (int corner = 0; corner < w.length; corner++) {
        w[corner] += shares[i] * places[i][corner];
      }
    }
    // Sums of weights over a side are linear in the reference cell, and the weights their products.
    return switch (shape) {
      case QUADRILATERAL -> square(w[1] + w[2], w[2] + w[3]);
      case HEXAHEDRON ->
          extruded(
              square(w[1] + w[2] + w[5] + w[6], w[2] + w[3] + w[6] + w[7]),
              w[4] + w[5] + w[6] + w[7]);
      case PRISM ->
          extruded(new double[] {w[0] + w[3], w[1] + w[4], w[2] + w[5]}, w[3] + w[4] + w[5]);
      case PYRAMID -> {
        double base = w[0] + w[1] + w[2] + w[3];
        double[] s = base > 0 ? square((w[1] + w[2]) / base, (w[2] + w[3]) / base) : w;
        yield new double[] {base * s[0], base * s[1], base * s[2], base * s[3], w[4]};
      }
      case POINT, LINE, TRIANGLE, TETRAHEDRON -> w;
    };
  }

  private static double[] square(double u, double v) {
    return new double[] {(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v};
  }

  private static double[] extruded(double[] base, double height) {
    return IntStream.range(0, 2 * base.length)
        .mapToDouble(c -> base[c % base.length] * (c < base.length ? 1 - height : height))
        .toArray();
  }
}
