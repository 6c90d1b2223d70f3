package dev.solenoid.surface;

import static dev.solenoid.mesh.Triples.cross;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.unit;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.DisjointSets;
import dev.solenoid.mesh.Triples;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The connected parts of a closed shell, and which lies in which. A part within an odd number of
 * others is a body in the fluid.
 */
final class Nesting {
  /** A part whose volume is below this share of its area to the power 3/2 is flat. */
  private static final double FLAT = 1e-7;

  /**
   * A part lies in another if any of so many of its triangles does. If it also crosses that, Gmsh
   * refuses it.
   */
  private static final int SAMPLES = 32;

  private final Shell shell;

  /** The triangles of each part, by falling volume. */
  private final List<Part> parts = new ArrayList<>();

  /** For each part, the one round its fluid: itself, unless it is a body. */
  private final int[] owners;

  private record Part(int[] triangles, double volume, double[] low, double[] high) {}

  Nesting(Shell shell) {
    this.shell = shell;
    DisjointSets joined = shell.joined(edge -> true);
    Map<Integer, IntArrayList> members = new LinkedHashMap<>();
    Arrays.stream(shell.triangles())
        .forEach(t -> members.computeIfAbsent(joined.first(t), first -> new IntArrayList()).add(t));
    members.values().forEach(triangles -> parts.add(part(triangles.toIntArray())));
    parts.sort(Comparator.comparingDouble(Part::volume).reversed());
    owners = new int[parts.size()];
    for (int i = 0; i < owners.length; i++) {
      int[] triangles = parts.get(i).triangles;
      List<double[]> points =
          IntStream.range(0, SAMPLES)
              .mapToObj(k -> shell.centre(triangles[(int) ((long) k * triangles.length / SAMPLES)]))
              .toList();
      int round = i - 1;
      while (round >= 0 && !holdsAny(parts.get(round), points)) {
        round--;
      }
      owners[i] = round >= 0 && owners[round] == round ? round : i;
    }
  }

  void requireVolumes() {
    for (Part part : parts) {
      double area =
          Arrays.stream(part.triangles).mapToDouble(t -> Triples.length(shell.area(t))).sum();
      if (!(part.volume > FLAT * Math.pow(area, 1.5))) {
        throw new InputException(
            parts.size() == 1
                ? "the surface is flat, and holds no volume. For a 2D mesh, apply ParaView's filter Clean to Grid, and save as .vtu."
                : "the surface has a loose, flat sheet at "
                    + Wording.point(3, shell.centre(part.triangles[0]))
                    + ". Remove it, or give it a thickness.");
      }
    }
  }

  /** That of the fluid. */
  double volume() {
    return IntStream.range(0, owners.length)
        .mapToDouble(i -> (owners[i] == i ? 1 : -1) * parts.get(i).volume)
        .sum();
  }

  /**
   * For each connected piece of fluid, the triangles of its outer part, and then those of each body
   * in it.
   */
  Collection<List<int[]>> fluids() {
    Map<Integer, List<int[]>> fluids = new LinkedHashMap<>();
    for (int i = 0; i < owners.length; i++) {
      fluids.computeIfAbsent(owners[i], owner -> new ArrayList<>()).add(parts.get(i).triangles);
    }
    return fluids.values();
  }

  private Part part(int[] triangles) {
    double[] origin = shell.centre(triangles[0]);
    double[] low = origin.clone();
    double[] high = origin.clone();
    double volume = 0;
    for (int t : triangles) {
      volume += dot(minus(shell.centre(t), origin), shell.area(t)) / 3;
      for (double[] corner : shell.corners(t)) {
        Arrays.setAll(low, x -> Math.min(low[x], corner[x]));
        Arrays.setAll(high, x -> Math.max(high[x], corner[x]));
      }
    }
    return new Part(triangles, Math.abs(volume), low, high);
  }

  private boolean holdsAny(Part part, List<double[]> points) {
    return points.stream().anyMatch(point -> holds(part, point));
  }

  /** By the solid angle of its triangles (Van Oosterom and Strackee, 1983). */
  private boolean holds(Part part, double[] point) {
    if (IntStream.range(0, 3).anyMatch(x -> point[x] < part.low[x] || point[x] > part.high[x])) {
      return false;
    }
    double angle = 0;
    for (int t : part.triangles) {
      double[][] at = shell.corners(t);
      Arrays.setAll(at, i -> unit(minus(at[i], point)));
      angle +=
          2
              * Math.atan2(
                  dot(at[0], cross(at[1], at[2])),
                  1 + dot(at[0], at[1]) + dot(at[1], at[2]) + dot(at[2], at[0]));
    }
    return Math.abs(angle) > 2 * Math.PI;
  }
}
