package dev.solenoid.surface;

import static dev.solenoid.mesh.Triples.distance;
import static dev.solenoid.mesh.Triples.length;
import static dev.solenoid.mesh.Triples.middle;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.plus;

import dev.solenoid.mesh.DisjointSets;
import dev.solenoid.mesh.Triples;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/**
 * Triangles that can be split, collapsed and flipped. Each has a tag, and so has each edge that is
 * a crease; their pieces inherit it. Numbers are never used again. But for {@link #add}, changes
 * need triangles that agree on their orientation.
 */
final class Shell {
  private final List<double[]> points = new ArrayList<>();
  private final List<IntArrayList> around = new ArrayList<>();

  /** Three for each triangle; -1 for one that is gone. */
  private final IntArrayList corners = new IntArrayList();

  private final IntArrayList tags = new IntArrayList();
  private final Long2IntOpenHashMap creases = new Long2IntOpenHashMap();

  Shell() {
    creases.defaultReturnValue(-1);
  }

  /** An edge as one number. */
  static long edge(int a, int b) {
    return (long) Math.min(a, b) << Integer.SIZE | Math.max(a, b);
  }

  static int low(long edge) {
    return (int) (edge >> Integer.SIZE);
  }

  static int high(long edge) {
    return (int) edge;
  }

  /** One more than the highest number of a vertex. */
  int vertexLimit() {
    return points.size();
  }

  int triangleLimit() {
    return tags.size();
  }

  int[] triangles() {
    return IntStream.range(0, triangleLimit()).filter(t -> corner(t, 0) >= 0).toArray();
  }

  int[] vertices() {
    return IntStream.range(0, vertexLimit()).filter(v -> !around.get(v).isEmpty()).toArray();
  }

  /** Those of a closed shell. */
  long[] edges() {
    LongArrayList edges = new LongArrayList();
    for (int t : triangles()) {
      for (int i = 0; i < 3; i++) {
        if (corner(t, i) < corner(t, i + 1)) {
          edges.add(edge(corner(t, i), corner(t, i + 1)));
        }
      }
    }
    return edges.toLongArray();
  }

  double[] point(int vertex) {
    return points.get(vertex);
  }

  /** Points are replaced and never changed, so that others may keep them. */
  void move(int vertex, double[] point) {
    points.set(vertex, point);
  }

  int addPoint(double[] point) {
    points.add(point);
    around.add(new IntArrayList(6));
    return points.size() - 1;
  }

  /** Corners are counted round and round. */
  int corner(int triangle, int index) {
    return corners.getInt(3 * triangle + index % 3);
  }

  /** The corner that comes so many steps after a vertex. */
  int after(int triangle, int vertex, int steps) {
    return corner(
        triangle,
        steps + (corner(triangle, 0) == vertex ? 0 : corner(triangle, 1) == vertex ? 1 : 2));
  }

  double[][] corners(int triangle) {
    return new double[][] {
      point(corner(triangle, 0)), point(corner(triangle, 1)), point(corner(triangle, 2))
    };
  }

  /** The normal, whose length is the area. */
  double[] area(int triangle) {
    double[][] at = corners(triangle);
    return Triples.area(at[0], at[1], at[2]);
  }

  double[] centre(int triangle) {
    double[][] at = corners(triangle);
    return plus(middle(at[0], at[1]), 1.0 / 3, minus(at[2], middle(at[0], at[1])));
  }

  double lengthOf(long edge) {
    return distance(point(low(edge)), point(high(edge)));
  }

  /** The length of the side that starts at a corner. */
  double side(int triangle, int index) {
    return distance(point(corner(triangle, index)), point(corner(triangle, index + 1)));
  }

  double longestSide(int triangle) {
    return Math.max(side(triangle, 0), Math.max(side(triangle, 1), side(triangle, 2)));
  }

  /** The area of each set of triangles, at its first. */
  double[] areas(DisjointSets sets) {
    double[] areas = new double[triangleLimit()];
    Arrays.stream(triangles()).forEach(t -> areas[sets.first(t)] += length(area(t)));
    return areas;
  }

  int tag(int triangle) {
    return tags.getInt(triangle);
  }

  void setTag(int triangle, int tag) {
    tags.set(triangle, tag);
  }

  /** An edge's tag, or -1 if it is no crease. */
  int crease(int a, int b) {
    return creases.get(edge(a, b));
  }

  void setCrease(int a, int b, int tag) {
    if (tag >= 0) {
      creases.put(edge(a, b), tag);
    }
  }

  int[] around(int vertex) {
    return around.get(vertex).toIntArray();
  }

  /** Those of a vertex; on a rim, all but one. */
  int[] neighbours(int vertex) {
    int[] found = around(vertex);
    for (int i = 0; i < found.length; i++) {
      found[i] = after(found[i], vertex, 1);
    }
    return found;
  }

  /** The triangle that has an edge in this direction, or -1. */
  int leftOf(int from, int to) {
    boolean atStart = around.get(from).size() <= around.get(to).size();
    IntArrayList near = around.get(atStart ? from : to);
    for (int i = 0; i < near.size(); i++) {
      int t = near.getInt(i);
      if (atStart ? after(t, from, 1) == to : after(t, to, 2) == from) {
        return t;
      }
    }
    return -1;
  }

  /** The triangle across the edge that starts at a corner, or -1. */
  int across(int triangle, int index) {
    return leftOf(corner(triangle, index + 1), corner(triangle, index));
  }

  /** Joins the triangles across the edges that pass a test. */
  DisjointSets joined(LongPredicate test) {
    DisjointSets sets = new DisjointSets(triangleLimit());
    for (int t : triangles()) {
      for (int i = 0; i < 3; i++) {
        if (across(t, i) > t && test.test(edge(corner(t, i), corner(t, i + 1)))) {
          sets.join(t, across(t, i));
        }
      }
    }
    return sets;
  }

  int add(int a, int b, int c, int tag) {
    for (int vertex : new int[] {a, b, c}) {
      corners.add(vertex);
      around.get(vertex).add(tags.size());
    }
    tags.add(tag);
    return tags.size() - 1;
  }

  void remove(int triangle) {
    for (int i = 0; i < 3; i++) {
      around.get(corners.set(3 * triangle + i, -1)).rem(triangle);
    }
  }

  /** Turns a triangle over. */
  void reverse(int triangle) {
    corners.set(3 * triangle, corners.set(3 * triangle + 1, corner(triangle, 0)));
  }

  /** Puts another vertex in the place of one of a triangle's. */
  void replace(int triangle, int old, int vertex) {
    for (int i = 3 * triangle; i < 3 * triangle + 3; i++) {
      if (corners.getInt(i) == old) {
        corners.set(i, vertex);
      }
    }
    around.get(old).rem(triangle);
    around.get(vertex).add(triangle);
  }

  /** Halves an inner edge, and returns the new vertex. */
  int split(int a, int b) {
    int middle = addPoint(middle(point(a), point(b)));
    for (int[] side : new int[][] {{a, b, leftOf(a, b)}, {b, a, leftOf(b, a)}}) {
      add(middle, side[1], after(side[2], side[0], 2), tag(side[2]));
      replace(side[2], side[1], middle);
    }
    int crease = creases.remove(edge(a, b));
    setCrease(a, middle, crease);
    setCrease(b, middle, crease);
    return middle;
  }

  /** Whether collapsing an edge leaves a closed surface of the same kind, with all its creases. */
  boolean canCollapse(int gone, int kept) {
    int common = 0;
    for (int other : neighbours(gone)) {
      if (other != kept && leftOf(kept, other) >= 0) {
        common++;
        if (around.get(other).size() <= 3
            || (crease(gone, other) >= 0 && crease(kept, other) >= 0)) {
          return false;
        }
      }
    }
    return common == 2;
  }

  void collapse(int gone, int kept) {
    creases.remove(edge(gone, kept));
    for (int other : neighbours(gone)) {
      setCrease(kept, other, creases.remove(edge(gone, other)));
    }
    remove(leftOf(gone, kept));
    remove(leftOf(kept, gone));
    for (int t : around(gone)) {
      replace(t, gone, kept);
    }
  }

  /** The third corner of the triangle that has an edge in this direction. */
  int apex(int from, int to) {
    return after(leftOf(from, to), from, 2);
  }

  /** Whether the edge between an inner edge's apexes would be new. */
  boolean canFlip(int a, int b) {
    int c = apex(a, b);
    int d = apex(b, a);
    return c != d && leftOf(c, d) < 0 && leftOf(d, c) < 0;
  }

  /** Replaces an edge by that between its apexes. Its left triangle keeps its start. */
  void flip(int a, int b) {
    int left = leftOf(a, b);
    int right = leftOf(b, a);
    int c = apex(a, b);
    replace(left, b, apex(b, a));
    replace(right, a, c);
  }
}
