package dev.solenoid.element;

import dev.solenoid.linalg.Dense;

/**
 * Takes a continuous vector function of degree 1 or 2 to a facet's unknowns. Nodes are a simplex's
 * corners, then its edges in lexicographic order.
 */
public final class NodalEmbedding {
  private final Layout layout;

  /** Entry (r, node) is the mean over the facet of {@code psi_r} times the node's function. */
  private final Dense moments;

  /** For each node of a facet, its two corners: the same one twice for a corner node. */
  private final int[][] nodes;

  private final double cornerMean;

  public NodalEmbedding(ReferenceElement reference, int degree) {
    layout = reference.layout();
    int d = layout.dimension();
    nodes = nodes(d, degree);
    cornerMean = degree == 1 ? 1.0 / 2 : 1.0 / 6;
    moments = Dense.zeros(layout.normalModes(), nodes.length);
    Quadrature rule = Quadrature.of(d - 1, layout.order() + degree);

    for (int q = 0; q < rule.size(); q++) {
      double[] point = rule.points()[q];
      double[] psi = reference.facetBasis().values(point);
      ReferenceElement.addOuterProduct(rule.weights()[q], psi, shapes(point, degree), moments);
    }
  }

  /** The value of each node's function at a point in a simplex's reference coordinates. */
  public static double[] shapes(double[] point, int degree) {
    double[] lambda = ReferenceElement.barycentric(point);
    int[][] nodes = nodes(lambda.length, degree);
    double[] values = new double[nodes.length];
    for (int node = 0; node < nodes.length; node++) {
      double first = lambda[nodes[node][0]];
      double second = lambda[nodes[node][1]];
      values[node] =
          degree == 1 ? first : node < lambda.length ? first * (2 * first - 1) : 4 * first * second;
    }
    return values;
  }

  /** The two corners of each node of a simplex. */
  public static int[][] nodes(int corners, int degree) {
    int[][] nodes = new int[degree == 1 ? corners : corners * (corners + 1) / 2][];
    int next = 0;
    for (int a = 0; a < corners; a++) {
      nodes[next++] = new int[] {a, a};
    }
    for (int a = 0; a < corners && degree == 2; a++) {
      for (int b = a + 1; b < corners; b++) {
        nodes[next++] = new int[] {a, b};
      }
    }
    return nodes;
  }

  /** For each facet of a cell, the cell's nodes on it, in the facet's own order. */
  public static int[][] facetNodes(int dimension, int degree) {
    int[][] cellNodes = nodes(dimension + 1, degree);
    int[][] onFacet = new int[dimension + 1][nodes(dimension, degree).length];
    for (int f = 0; f <= dimension; f++) {
      int next = 0;
      for (int node = 0; node < cellNodes.length; node++) {
        if (cellNodes[node][0] != f && cellNodes[node][1] != f) {
          onFacet[f][next++] = node;
        }
      }
    }
    return onFacet;
  }

  /**
   * Writes a facet's rows, from {@code row} on.
   *
   * @param columns for each node the first of its components' columns, or a negative number
   */
  public void write(FacetFrame frame, Dense matrix, int row, int[] columns) {
    writeModes(frame.normal(), layout.normalModes(), matrix, row, columns);
    for (int q = 0; q < layout.tangents(); q++) {
      writeModes(
          frame.tangent(q), layout.tangentModes(), matrix, row + layout.tangential(q, 0), columns);
    }
    for (int node = 0; node < columns.length && layout.hasVorticity(); node++) {
      if (columns[node] >= 0) {
        writeCirculation(frame, node, matrix.rowRange(row, layout.blockSize()), columns[node]);
      }
    }
  }

  private void writeModes(double[] direction, int modes, Dense matrix, int row, int[] columns) {
    double[] data = matrix.data();
    double[] table = moments.data();
    double x = direction[0];
    double y = direction[1];
    int last = layout.dimension() - 1;
    double z = direction[last];
    for (int r = 0; r < modes; r++) {
      int to = matrix.index(row + r, 0);
      int from = moments.index(r, 0);
      for (int node = 0; node < columns.length; node++) {
        if (columns[node] >= 0) {
          double moment = table[from + node];
          int at = to + columns[node];
          data[at] = moment * x;
          data[at + 1] = moment * y;
          data[at + last] = moment * z;
        }
      }
    }
  }

  private void writeCirculation(FacetFrame frame, int node, Dense block, int column) {
    int a = nodes[node][0];
    int b = nodes[node][1];
    // The boundary runs from corner 0 to 1 to 2. A corner's function lives on two of its sides.
    double[] from = frame.corner(a == b ? (a + 2) % 3 : b == a + 1 ? a : b);
    double[] to = frame.corner(a == b ? (a + 1) % 3 : b == a + 1 ? b : a);
    double mean = a == b ? cornerMean : 2.0 / 3;
    for (int x = 0; x < 3; x++) {
      block.set(layout.vorticity(), column + x, mean * (to[x] - from[x]) / frame.measure());
    }
  }
}
