package dev.solenoid.output;

import dev.solenoid.output.DataArray.NumberType;
import dev.solenoid.output.DataArray.Source;
import dev.solenoid.problem.Discretisation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The nodes of VTK's Lagrange curve, triangle and tetrahedron, in VTK's order. */
final class LagrangeNodes {
  /** A curve has the first, and a triangle the first three. */
  private static final int[][] EDGES = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}};

  private static final int[][] FACES = {{0, 1, 3}, {2, 3, 1}, {0, 3, 2}, {0, 2, 1}};

  private LagrangeNodes() {}

  /** The degree of cells that show both the fields and the mesh's shape; the same on all ranks. */
  static int degree(Discretisation discretisation) {
    return Math.max(
        discretisation.method().order(), discretisation.mesh().curvature().shape().degree());
  }

  private static byte cellType(int dimension) {
    return (byte) (dimension == 1 ? 68 : dimension == 2 ? 69 : 71);
  }

  /** Each node's barycentric coordinates times the order. */
  static List<int[]> of(int dimension, int order) {
    List<int[]> nodes = new ArrayList<>();
    int[] corners = IntStream.rangeClosed(0, dimension).toArray();
    addSimplex(corners, order, new int[dimension + 1], nodes);
    return nodes;
  }

  /** The arrays that make cells of consecutive points. */
  static List<DataArray> cells(int dimension, int nodes, int cells) {
    Source numbers =
        (cell, out) -> {
          for (int node = 0; node < nodes; node++) {
            out.putInt(cell * nodes + node);
          }
        };
    byte type = cellType(dimension);
    return List.of(
        DataArray.ofCells(Grid.CONNECTIVITY, NumberType.Int32, cells, nodes, numbers),
        DataArray.ofCells(
            "offsets", NumberType.Int32, cells, 1, (c, out) -> out.putInt((c + 1) * nodes)),
        DataArray.ofCells("types", NumberType.UInt8, cells, 1, (c, out) -> out.put(type)));
  }

  /** Corners come first, then edges, faces and the inside, which is a smaller simplex. */
  private static void addSimplex(int[] corners, int order, int[] base, List<int[]> nodes) {
    if (order <= 0) {
      if (order == 0) {
        nodes.add(base);
      }
      return;
    }
    for (int corner : corners) {
      nodes.add(raised(base, order, corner));
    }
    for (int e = 0; e < corners.length * (corners.length - 1) / 2; e++) {
      for (int step = 1; step < order; step++) {
        int[] start = raised(base, order - step, corners[EDGES[e][0]]);
        nodes.add(raised(start, step, corners[EDGES[e][1]]));
      }
    }
    if (corners.length == 4) {
      for (int[] face : FACES) {
        addSimplex(face, order - 3, raised(base, 1, face), nodes);
      }
    }
    // The inside of a curve is its edge.
    if (corners.length > 2) {
      addSimplex(corners, order - corners.length, raised(base, 1, corners), nodes);
    }
  }

  private static int[] raised(int[] base, int amount, int... corners) {
    int[] node = base.clone();
    for (int corner : corners) {
      node[corner] += amount;
    }
    return node;
  }
}
