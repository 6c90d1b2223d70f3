package dev.solenoid.surface;

import static dev.solenoid.mesh.Triples.length;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.plus;
import static java.util.Objects.requireNonNull;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.PointTree;
import dev.solenoid.mesh.io.SurfaceFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Makes a shell of a file's loose polygons: joined at their corners, each once, and all turned
 * alike.
 */
final class Stitching {
  /** Points are one if they are nearer than this share of the diagonal. */
  private static final double NEAR = 1e-6;

  /**
   * Or than this share of their coordinates, for which single precision does not tell them apart.
   */
  private static final double ROUNDING = 1e-7;

  private final Shell shell = new Shell();
  private final double reach;

  /** Each triangle's tag is the place of its group among the names. */
  Stitching(SurfaceFile surface, List<String> names) {
    double[] points = surface.points();
    double[] extent = new double[3];
    double farthest = 0;
    for (int axis = 0; axis < 3; axis++) {
      int x = axis;
      DoubleSummaryStatistics range =
          IntStream.range(0, points.length / 3)
              .mapToDouble(i -> points[3 * i + x])
              .summaryStatistics();
      extent[x] = range.getMax() - range.getMin();
      farthest = Math.max(farthest, Math.max(range.getMax(), -range.getMin()));
    }
    reach =
        Math.max(NEAR * length(extent), Math.min(ROUNDING * farthest, 10 * NEAR * length(extent)));
    int[] vertexOfPoint = weld(points);
    Map<String, Integer> tags = new HashMap<>();
    names.forEach(name -> tags.put(name, tags.size()));
    for (int i = 0; i < surface.polygons().size(); i++) {
      int[] ring = surface.polygons().get(i);
      add(
          Arrays.stream(ring).map(point -> vertexOfPoint[point]).distinct().toArray(),
          requireNonNull(tags.get(surface.groups().get(i))));
    }
    if (shell.triangles().length == 0) {
      throw new InputException("the surface has no triangles.");
    }
    orient();
    flipSlivers();
  }

  Shell shell() {
    return shell;
  }

  private int[] weld(double[] points) {
    int[] vertices = new int[points.length / 3];
    Arrays.fill(vertices, -1);
    PointTree tree = new PointTree(3, points);
    double[] corner = {reach, reach, reach};
    for (int point = 0; point < vertices.length; point++) {
      if (vertices[point] < 0) {
        double[] place = Arrays.copyOfRange(points, 3 * point, 3 * point + 3);
        int vertex = shell.addPoint(place);
        tree.find(
            minus(place, corner),
            plus(place, 1, corner),
            near -> {
              vertices[near] = vertices[near] < 0 ? vertex : vertices[near];
              return false;
            });
      }
    }
    return vertices;
  }

  private void add(int[] ring, int tag) {
    if (ring.length > 3 && !new Polygon(shell, ring).cut(tag)) {
      throw fault("a polygon crosses itself, or has no area,", ring[0]);
    }
    if (ring.length == 3 && at(ring[0], ring[1]).noneMatch(t -> has(t, ring[2]))) {
      shell.add(ring[0], ring[1], ring[2], tag);
    }
  }

  /** The triangles at an edge, in either direction. */
  private IntStream at(int a, int b) {
    return Arrays.stream(shell.around(a)).filter(t -> has(t, b));
  }

  private boolean has(int triangle, int vertex) {
    return shell.corner(triangle, 0) == vertex
        || shell.corner(triangle, 1) == vertex
        || shell.corner(triangle, 2) == vertex;
  }

  private void orient() {
    BitSet reached = new BitSet();
    IntArrayList open = new IntArrayList();
    for (int start : shell.triangles()) {
      if (!reached.get(start)) {
        reached.set(start);
        open.add(start);
      }
      while (!open.isEmpty()) {
        int t = open.popInt();
        for (int i = 0; i < 3; i++) {
          int a = shell.corner(t, i);
          int b = shell.corner(t, i + 1);
          int[] others = at(a, b).filter(other -> other != t).toArray();
          if (others.length > 1) {
            throw fault("more than two triangles share an edge", a);
          }
          if (others.length == 1 && shell.after(others[0], a, 1) == b) {
            if (reached.get(others[0])) {
              throw fault("the surface has only one side: it twists", a);
            }
            shell.reverse(others[0]);
          }
          if (others.length == 1 && !reached.get(others[0])) {
            reached.set(others[0]);
            open.add(others[0]);
          }
        }
      }
    }
  }

  /** A triangle without area has no normal, and would hide the crease that it lies in. */
  private void flipSlivers() {
    for (int pass = 0, flips = 1; pass < 10 && flips > 0; pass++) {
      flips = 0;
      for (int t : shell.triangles()) {
        double longest = shell.longestSide(t);
        int start = shell.side(t, 0) == longest ? 0 : shell.side(t, 1) == longest ? 1 : 2;
        int a = shell.corner(t, start);
        int b = shell.corner(t, start + 1);
        int other = shell.leftOf(b, a);
        if (2 * length(shell.area(t)) < reach * longest && other >= 0 && shell.canFlip(a, b)) {
          shell.flip(a, b);
          shell.setTag(t, shell.tag(other));
          flips++;
        }
      }
    }
  }

  private InputException fault(String cause, int vertex) {
    return new InputException(
        cause
            + " near "
            + Wording.point(3, shell.point(vertex))
            + ". Keep only the surface round the fluid, without inner walls, and mend it in a program such as MeshLab.");
  }
}
