package dev.solenoid.surface;

import static dev.solenoid.mesh.Triples.cross;
import static dev.solenoid.mesh.Triples.distance;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.plus;
import static dev.solenoid.mesh.Triples.unit;

import dev.solenoid.mesh.Triples;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Cuts a flat polygon into triangles, by clipping its ears (Meisters, 1975). */
final class Polygon {
  private final Shell shell;
  private final double[] normal;
  private final IntArrayList ring;

  /** Takes the vertices in their order. */
  Polygon(Shell shell, int[] vertices) {
    this.shell = shell;
    ring = new IntArrayList(vertices);
    normal = unit(area(shell, vertices));
  }

  /** The mean normal of a ring of vertices, whose length is its area. */
  static double[] area(Shell shell, int[] ring) {
    double[] sum = new double[3];
    for (int i = 2; i < ring.length; i++) {
      sum =
          plus(
              sum,
              1,
              Triples.area(shell.point(ring[0]), shell.point(ring[i - 1]), shell.point(ring[i])));
    }
    return sum;
  }

  /** Whether it goes round a point of its plane. */
  boolean contains(double[] point) {
    double turn = 0;
    for (int i = 0; i < ring.size(); i++) {
      turn += angle(minus(at(i), point), minus(at(i + 1), point));
    }
    return Math.abs(turn) > Math.PI;
  }

  /**
   * Cuts out rings that run the other way round, each through a slit from its nearest vertex that
   * is in sight.
   */
  void pierce(List<int[]> holes) {
    for (List<int[]> left = new ArrayList<>(holes); !left.isEmpty(); ) {
      int[] best = {0, 0, 0};
      double least = Double.POSITIVE_INFINITY;
      for (int h = 0; h < left.size(); h++) {
        for (int k = 0; k < left.get(h).length; k++) {
          double[] point = shell.point(left.get(h)[k]);
          for (int i = 0; i < ring.size(); i++) {
            if (distance(at(i), point) < least
                && opensTowards(i, point)
                && isClear(at(i), point, left)) {
              least = distance(at(i), point);
              best = new int[] {h, k, i};
            }
          }
        }
      }
      int[] hole = left.remove(best[0]);
      int[] detour = new int[hole.length + 2];
      for (int k = 0; k <= hole.length; k++) {
        detour[k + 1] = hole[(best[1] + k) % hole.length];
      }
      detour[0] = ring.getInt(best[2]);
      ring.addElements(best[2], detour);
    }
  }

  private boolean opensTowards(int i, double[] point) {
    boolean before = turn(at(i - 1), at(i), point) > 0;
    boolean after = turn(at(i), at(i + 1), point) > 0;
    return turn(at(i - 1), at(i), at(i + 1)) > 0 ? before && after : before || after;
  }

  private boolean isClear(double[] from, double[] to, List<int[]> holes) {
    for (int[] loop : Stream.concat(holes.stream(), Stream.of(ring.toIntArray())).toList()) {
      for (int i = 0; i < loop.length; i++) {
        double[] a = shell.point(loop[i]);
        double[] b = shell.point(loop[(i + 1) % loop.length]);
        if (turn(from, to, a) * turn(from, to, b) < 0 && turn(a, b, from) * turn(a, b, to) < 0) {
          return false;
        }
      }
    }
    return true;
  }

  /** Adds the triangles to the shell, and returns false if the outline crosses itself. */
  boolean cut(int tag) {
    // Skipping a vertex after each ear avoids a fan.
    for (int i = 0, misses = 0; ring.size() > 3; i = (i + 1) % ring.size()) {
      if (isEar(i, misses < ring.size() ? 1e-4 : 0)) {
        shell.add(vertex(i - 1), vertex(i), vertex(i + 1), tag);
        ring.removeInt(i);
        misses = 0;
      } else if (++misses > 2 * ring.size()) {
        return false;
      }
    }
    shell.add(vertex(0), vertex(1), vertex(2), tag);
    return true;
  }

  /** Vertices in line with others, to a share of the ear's base, are no ears and block ears. */
  private boolean isEar(int i, double margin) {
    double[] a = at(i - 1);
    double[] b = at(i);
    double[] c = at(i + 1);
    double least = margin * dot(minus(c, a), minus(c, a));
    if (turn(a, b, c) <= least) {
      return false;
    }
    for (int k = 0; k < ring.size(); k++) {
      boolean isOwn =
          vertex(k) == vertex(i - 1) || vertex(k) == vertex(i) || vertex(k) == vertex(i + 1);
      if (!isOwn
          && turn(c, a, at(k)) >= -least
          && turn(a, b, at(k)) >= 0
          && turn(b, c, at(k)) >= 0) {
        return false;
      }
    }
    return true;
  }

  private double turn(double[] a, double[] b, double[] c) {
    return dot(Triples.area(a, b, c), normal);
  }

  private double angle(double[] from, double[] to) {
    return Math.atan2(dot(cross(from, to), normal), dot(from, to));
  }

  private int vertex(int i) {
    return ring.getInt(Math.floorMod(i, ring.size()));
  }

  private double[] at(int i) {
    return shell.point(vertex(i));
  }
}
