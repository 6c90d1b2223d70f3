package dev.solenoid.notes;

import dev.solenoid.element.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The directions that a surface faces, linked where it bends from one to another. A direction is
 * passed through if it has links to opposite sides. A faceted curve passes through two linked
 * directions; a wedge, a ramp or a roof does not. Refinement changes none of this.
 */
final class NormalGraph {
  /** Normals this close are one direction, so that rounded coordinates leave a plane flat. */
  private static final double SAME = Math.toRadians(1.5);

  /** Two links with a smaller cosine lead to opposite sides. */
  private static final double OPPOSITE = -0.3;

  private final List<double[]> directions = new ArrayList<>();
  private final List<Set<Integer>> links = new ArrayList<>();

  /** The directions by their cube, of side {@link #SAME}. */
  private final Map<Integer, List<Integer>> byCube = new HashMap<>();

  /** The number of a normal's direction, which is new if none is near. */
  int direction(double[] normal) {
    for (int around = 0; around < 27; around++) {
      for (int known : byCube.getOrDefault(cube(normal, around), List.of())) {
        double[] step = step(normal, directions.get(known));
        if (Vectors.dot(step, step) < SAME * SAME) {
          return known;
        }
      }
    }
    byCube.computeIfAbsent(cube(normal, 0), cube -> new ArrayList<>()).add(directions.size());
    directions.add(normal);
    links.add(new HashSet<>());
    return directions.size() - 1;
  }

  void link(int first, int second) {
    if (first != second) {
      links.get(first).add(second);
      links.get(second).add(first);
    }
  }

  boolean isCurveBetween(int first, int second) {
    return first != second && goesOn(first, second) && goesOn(second, first);
  }

  /** Whether the turn from one direction to the next goes on beyond it. */
  private boolean goesOn(int from, int through) {
    double[] back = step(directions.get(through), directions.get(from));
    Vectors.normalize(back);
    for (int next : links.get(through)) {
      double[] ahead = step(directions.get(through), directions.get(next));
      Vectors.normalize(ahead);
      if (Vectors.dot(back, ahead) < OPPOSITE) {
        return true;
      }
    }
    return false;
  }

  private static double[] step(double[] from, double[] to) {
    double[] step = new double[3];
    Arrays.setAll(step, x -> to[x] - from[x]);
    return step;
  }

  /** One of the 27 cubes around a normal; 0 is its own. */
  private static int cube(double[] normal, int around) {
    int cube = 0;
    for (int x = 0, digits = around; x < 3; x++, digits /= 3) {
      cube = 256 * cube + (int) Math.floor(normal[x] / SAME) + (digits + 1) % 3 - 1;
    }
    return cube;
  }
}
