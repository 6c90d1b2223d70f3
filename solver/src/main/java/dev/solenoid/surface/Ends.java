package dev.solenoid.surface;

import static dev.solenoid.mesh.Triples.distance;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.length;
import static dev.solenoid.mesh.Triples.middle;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.plus;
import static dev.solenoid.mesh.Triples.times;
import static dev.solenoid.mesh.Triples.unit;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.DisjointSets;
import it.unimi.dsi.fastutil.ints.Int2IntAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2IntSortedMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.PriorityQueue;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the open ends of a shell, and caps them. */
final class Ends {
  /** A rim may leave its plane by this share of its hydraulic diameter. It is then pressed flat. */
  private static final double WARP = 0.03;

  /** The cosine between the normals of a wall and of the cap on a hole in it. */
  private static final double TANGENT = 0.7;

  /** Rims that differ by less than this share are the two sides of a crack. */
  private static final double TWIN = 0.01;

  private final Shell shell;

  /**
   * An outline, in the direction of its cap.
   *
   * @param diameter the hydraulic one
   */
  private record Rim(int[] ring, double[] centre, double[] normal, double area, double diameter) {
    double height(double[] point) {
      return dot(minus(point, centre), normal);
    }
  }

  /** A vertex, and where the ring's was that it follows. */
  private record Pull(int vertex, double[] rim, double distance) {}

  Ends(Shell shell) {
    this.shell = shell;
  }

  /**
   * Closes the shell. The caps' tags count from the given one, by falling area.
   *
   * @return for each cap, whether it merely continues the wall round a hole
   */
  List<Boolean> cap(int firstTag) {
    List<Rim> rims = new ArrayList<>();
    for (int[] ring : rings()) {
      Rim rim = rim(ring);
      OptionalInt beside =
          IntStream.range(0, ring.length == 3 ? 3 : 0)
              .map(i -> shell.leftOf(ring[(i + 1) % 3], ring[i]))
              .filter(t -> rim.area == 0 || dot(rim.normal, unit(shell.area(t))) > TANGENT)
              .findFirst();
      if (beside.isPresent()) {
        shell.add(ring[0], ring[1], ring[2], shell.tag(beside.getAsInt()));
      } else {
        requireFlat(rim);
        rims.add(rim);
      }
    }
    rims.sort(Comparator.comparingDouble(Rim::area).reversed());
    List<Boolean> caps = new ArrayList<>();
    while (!rims.isEmpty()) {
      Rim outer = rims.remove(0);
      requireNoTwin(outer, rims);
      boolean isHole = continuesTheWall(outer);
      List<int[]> holes = takeHoles(outer, rims);
      Stream.concat(Stream.of(outer.ring), holes.stream()).forEach(ring -> flatten(ring, outer));
      Polygon polygon = new Polygon(shell, outer.ring);
      polygon.pierce(holes);
      if (!polygon.cut(firstTag + caps.size())) {
        throw fault(outer, "crosses itself");
      }
      caps.add(isHole);
    }
    return caps;
  }

  private boolean continuesTheWall(Rim rim) {
    double sum = 0;
    for (int i = 0; i < rim.ring.length; i++) {
      int from = rim.ring[(i + 1) % rim.ring.length];
      double cosine = dot(rim.normal, unit(shell.area(shell.leftOf(from, rim.ring[i]))));
      sum += (cosine - TANGENT) * shell.lengthOf(Shell.edge(from, rim.ring[i]));
    }
    return sum > 0;
  }

  /** Parts that were exported apart may be a hair apart. */
  private static void requireNoTwin(Rim rim, List<Rim> smaller) {
    if (smaller.stream()
        .anyMatch(
            other ->
                other.area > (1 - TWIN) * rim.area
                    && distance(other.centre, rim.centre) < TWIN * rim.diameter)) {
      throw new InputException(
          "the surface has a crack all round "
              + Wording.point(3, rim.centre)
              + ". Join its two sides, as MeshLab's Merge Close Vertices does.");
    }
  }

  /** Presses a ring into a plane. The wall near it follows, or it would fold through the cap. */
  private void flatten(int[] ring, Rim plane) {
    double reach = 4 * warp(plane, ring);
    BitSet moved = new BitSet();
    PriorityQueue<Pull> open = new PriorityQueue<>(Comparator.comparingDouble(Pull::distance));
    Arrays.stream(ring).forEach(v -> open.add(new Pull(v, shell.point(v), 0)));
    while (!open.isEmpty() && open.element().distance < reach) {
      Pull pull = open.remove();
      if (!moved.get(pull.vertex)) {
        moved.set(pull.vertex);
        shell.move(
            pull.vertex,
            plus(
                shell.point(pull.vertex),
                (pull.distance / reach - 1) * plane.height(pull.rim),
                plane.normal));
        Arrays.stream(shell.neighbours(pull.vertex))
            .forEach(
                next -> open.add(new Pull(next, pull.rim, distance(shell.point(next), pull.rim))));
      }
    }
  }

  /** The rims that lie right within one, in its plane, as that of a tube in a tube does. */
  private List<int[]> takeHoles(Rim outer, List<Rim> rims) {
    List<int[]> holes = new ArrayList<>();
    for (Rim inner : List.copyOf(rims)) {
      double[] point = shell.point(inner.ring[0]);
      if (warp(outer, inner.ring) <= WARP * outer.diameter
          && new Polygon(shell, outer.ring).contains(point)
          && holes.stream().noneMatch(hole -> new Polygon(shell, hole).contains(point))) {
        rims.remove(inner);
        holes.add(
            dot(inner.normal, outer.normal) < 0 ? inner.ring : turnOver(inner.ring, outer, rims));
      }
    }
    return holes;
  }

  /** Reverses the part of the shell that has a ring, with its other rims, and returns the ring. */
  private int[] turnOver(int[] ring, Rim outer, List<Rim> rims) {
    DisjointSets parts = shell.joined(edge -> true);
    ToIntFunction<int[]> partOf = vertices -> parts.first(shell.around(vertices[0])[0]);
    int part = partOf.applyAsInt(ring);
    if (part == partOf.applyAsInt(outer.ring)) {
      throw fault(outer, "has another within it that faces the same way");
    }
    Arrays.stream(shell.triangles()).filter(t -> parts.first(t) == part).forEach(shell::reverse);
    rims.replaceAll(
        rim -> partOf.applyAsInt(rim.ring) == part ? rim(IntArrays.reverse(rim.ring)) : rim);
    return IntArrays.reverse(ring);
  }

  private List<int[]> rings() {
    Int2IntSortedMap next = new Int2IntAVLTreeMap();
    for (int t : shell.triangles()) {
      for (int i = 0; i < 3; i++) {
        int from = shell.corner(t, i + 1);
        if (shell.across(t, i) < 0) {
          if (next.containsKey(from)) {
            throw new InputException(
                "two holes of the surface touch at "
                    + Wording.point(3, shell.point(from))
                    + ": it has a crack there. Mend it in a program such as MeshLab.");
          }
          next.put(from, shell.corner(t, i));
        }
      }
    }
    List<int[]> rings = new ArrayList<>();
    while (!next.isEmpty()) {
      IntArrayList ring = new IntArrayList();
      for (int v = next.firstIntKey(); next.containsKey(v); v = next.remove(v)) {
        ring.add(v);
      }
      rings.add(ring.toIntArray());
    }
    return rings;
  }

  private Rim rim(int[] ring) {
    double[] moment = new double[3];
    double perimeter = 0;
    for (int i = 0; i < ring.length; i++) {
      double[] a = shell.point(ring[i]);
      double[] b = shell.point(ring[(i + 1) % ring.length]);
      moment = plus(moment, distance(a, b), middle(a, b));
      perimeter += distance(a, b);
    }
    double[] area = Polygon.area(shell, ring);
    return new Rim(
        ring, times(1 / perimeter, moment), unit(area), length(area), 4 * length(area) / perimeter);
  }

  private double warp(Rim plane, int[] ring) {
    return Arrays.stream(ring)
        .mapToDouble(v -> Math.abs(plane.height(shell.point(v))))
        .max()
        .orElseThrow();
  }

  private void requireFlat(Rim rim) {
    if (rim.diameter < 1e-5 * distance(rim.centre, shell.point(rim.ring[0])) || rim.area == 0) {
      throw fault(rim, "is a crack, without an area");
    }
    double share = warp(rim, rim.ring) / rim.diameter;
    if (share > WARP) {
      throw fault(
          rim,
          "is not flat: it leaves its plane by "
              + Math.round(100 * share)
              + "% of its diameter, and "
              + Math.round(100 * WARP)
              + "% are allowed");
    }
  }

  private static InputException fault(Rim rim, String cause) {
    return new InputException(
        "the surface's opening round "
            + Wording.point(3, rim.centre)
            + " "
            + cause
            + ". If it is an end, cut it off with a plane, as ParaView's Clip does. If not, close it in a program such as MeshLab.");
  }
}
