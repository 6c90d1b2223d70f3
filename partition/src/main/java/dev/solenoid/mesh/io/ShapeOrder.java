package dev.solenoid.mesh.io;

import dev.solenoid.mesh.DisjointSets;
import dev.solenoid.mesh.Triples;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * An order of the vertices in 3D whose diagonals suit the cells' shapes, for a mesh that cannot be
 * cut in the order of its file.
 *
 * <p>If a hexahedron is more warped than thick, its top and bottom cross unless their diagonals are
 * parallel. So the vertices of each column through such layers stay together. And a side that is
 * not convex must be cut from its inward corner, so those columns come first.
 */
final class ShapeOrder {
  /** The ends of a hexahedron's four edges in each of its directions. */
  private static final int[][] PARALLEL_EDGES = {
    {0, 1, 3, 2, 4, 5, 7, 6}, {0, 3, 1, 2, 4, 7, 5, 6}, {0, 4, 1, 5, 2, 6, 3, 7}
  };

  /** A hexahedron is thin if one direction is below this share of both others. */
  private static final double THIN = 0.5;

  /** A corner is straight if its triangle is below this share of the quadrilateral. */
  private static final double STRAIGHT = 1e-3;

  private final double[] coordinates;
  private final DisjointSets columns;
  private final BitSet inward = new BitSet();

  private ShapeOrder(double[] coordinates) {
    this.coordinates = coordinates;
    columns = new DisjointSets(coordinates.length / 3);
  }

  /** Each vertex's place in the order. */
  static int[] ranks(double[] coordinates, Elements cells) {
    ShapeOrder order = new ShapeOrder(coordinates);
    for (int cell = 0; cell < cells.count(); cell++) {
      Shape shape = cells.shapes().get(cell);
      int[] corners = cells.cornersOf(cell);
      if (shape == Shape.HEXAHEDRON) {
        order.joinIfThin(corners);
      }
      for (int[] side : shape.sidesToCut()) {
        if (side.length == 4) {
          order.markInwardCorners(IntStream.of(side).map(corner -> corners[corner]).toArray());
        }
      }
    }
    return order.sort();
  }

  private int[] sort() {
    int count = coordinates.length / 3;
    BitSet early = new BitSet();
    inward.stream().forEach(vertex -> early.set(columns.first(vertex)));
    int[] key =
        IntStream.range(0, count)
            .map(columns::first)
            .map(c -> early.get(c) ? c - count : c)
            .toArray();
    int[] vertices = IntStream.range(0, count).toArray();
    IntArrays.mergeSort(vertices, (a, b) -> Integer.compare(key[a], key[b]));
    int[] rank = new int[count];
    for (int place = 0; place < count; place++) {
      rank[vertices[place]] = place;
    }
    return rank;
  }

  private void joinIfThin(int[] corners) {
    double[] lengths = new double[3];
    for (int direction = 0; direction < 3; direction++) {
      int[] ends = PARALLEL_EDGES[direction];
      for (int i = 0; i < ends.length; i += 2) {
        double[] edge = step(corners[ends[i]], corners[ends[i + 1]]);
        lengths[direction] += Triples.length(edge);
      }
    }
    for (int direction = 0; direction < 3; direction++) {
      double others = Math.min(lengths[(direction + 1) % 3], lengths[(direction + 2) % 3]);
      int[] ends = PARALLEL_EDGES[direction];
      for (int i = 0; i < ends.length && lengths[direction] < THIN * others; i += 2) {
        columns.join(corners[ends[i]], corners[ends[i + 1]]);
      }
    }
  }

  private void markInwardCorners(int[] side) {
    if (IntStream.of(side).distinct().count() < 4) {
      return;
    }
    double[] normal = Triples.cross(step(side[0], side[2]), step(side[1], side[3]));
    for (int i = 0; i < 4; i++) {
      double[] turn =
          Triples.cross(step(side[i], side[(i + 1) % 4]), step(side[i], side[(i + 3) % 4]));
      if (Triples.dot(turn, normal) < STRAIGHT * Triples.dot(normal, normal)) {
        inward.set(side[i]);
      }
    }
  }

  private double[] step(int from, int to) {
    return Triples.step(coordinates, from, to);
  }
}
