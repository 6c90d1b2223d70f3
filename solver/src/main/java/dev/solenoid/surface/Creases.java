package dev.solenoid.surface;

import static dev.solenoid.mesh.Triples.distance;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.unit;

import dev.solenoid.mesh.DisjointSets;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/** The edges and the corners of a closed shell that a new mesh must keep. */
final class Creases {
  /** As for smooth boundaries, a regular 12-gon is still round. */
  private static final double SHARP = Math.cos(Math.toRadians(30.5));

  /** Normals that differ by less belong to one plane. */
  private static final double COPLANAR = Math.cos(Math.toRadians(0.5));

  private final Shell shell;
  private final LongSet edges = new LongOpenHashSet();

  /**
   * Starts with the sharp edges, and those between triangles whose tags differ.
   *
   * @param scale what is much smaller may be a scan's noise
   */
  Creases(Shell shell, double scale) {
    this.shell = shell;
    Arrays.stream(shell.edges())
        .filter(edge -> isBorder(edge) || cosine(edge) < SHARP)
        .forEach(edges::add);
    DisjointSets patches = patches();
    double[] areas = shell.areas(patches);
    LongPredicate partsFaces =
        edge -> {
          int one = patches.first(left(edge));
          int other = patches.first(right(edge));
          return one != other && Math.min(areas[one], areas[other]) > scale * scale / 16;
        };
    LongPredicate isCoarse =
        edge ->
            Arrays.stream(new int[] {left(edge), right(edge)})
                .anyMatch(t -> shell.longestSide(t) > scale);
    BitSet kinks = new BitSet();
    ends().filter(v -> along(v).length != 2 || turn(v) < SHARP).forEach(kinks::set);
    for (int[] line : lines(kinks)) {
      long[] run =
          IntStream.range(1, line.length)
              .mapToLong(i -> Shell.edge(line[i - 1], line[i]))
              .toArray();
      if (kinks.get(line[0]) && Arrays.stream(run).mapToDouble(shell::lengthOf).sum() < scale) {
        Arrays.stream(run)
            .filter(partsFaces.or(isCoarse).or(this::isBorder).negate())
            .forEach(edges::remove);
      }
    }
  }

  /** Adds the edges, however blunt, between planes that are wide enough for cells of a size. */
  void addBetweenPlanes(double size) {
    DisjointSets planes = shell.joined(edge -> cosine(edge) > COPLANAR && !edges.contains(edge));
    double[] areas = shell.areas(planes);
    double[] perimeters = new double[areas.length];
    long[] between =
        Arrays.stream(shell.edges())
            .filter(edge -> planes.first(left(edge)) != planes.first(right(edge)))
            .toArray();
    for (long edge : between) {
      perimeters[planes.first(left(edge))] += shell.lengthOf(edge);
      perimeters[planes.first(right(edge))] += shell.lengthOf(edge);
    }
    IntPredicate isWide = t -> 4 * areas[planes.first(t)] / perimeters[planes.first(t)] > size;
    Arrays.stream(between)
        .filter(edge -> isWide.test(left(edge)) && isWide.test(right(edge)))
        .forEach(edges::add);
  }

  /** The triangles, joined across all other edges. */
  DisjointSets patches() {
    return shell.joined(edge -> !edges.contains(edge));
  }

  boolean contains(int a, int b) {
    return edges.contains(Shell.edge(a, b));
  }

  /** Where creases end, meet or turn, for cells of a size. */
  BitSet corners(double size) {
    BitSet corners = new BitSet();
    ends().filter(v -> isCorner(v, size)).forEach(corners::set);
    return corners;
  }

  /**
   * The vertices along each crease, from corner to corner. A loop without corners ends where it
   * starts.
   */
  List<int[]> lines(BitSet corners) {
    List<int[]> lines = new ArrayList<>();
    LongSet left = new LongOpenHashSet(edges);
    for (int start : IntStream.concat(corners.stream(), ends()).toArray()) {
      for (int second : along(start)) {
        IntArrayList line = IntArrayList.of(start);
        for (int v = second; left.remove(Shell.edge(line.topInt(), v)); ) {
          int next = corners.get(v) ? line.topInt() : beyond(line.topInt(), v);
          line.add(v);
          v = next;
        }
        if (line.size() > 1) {
          lines.add(line.toIntArray());
        }
      }
    }
    return lines;
  }

  /** A turn counts only if it still shows a little farther off. */
  private boolean isCorner(int vertex, double size) {
    int[] both = along(vertex);
    if (both.length != 2) {
      return true;
    }
    double[] at = shell.point(vertex);
    double cosine = turn(vertex);
    if (Arrays.stream(both).allMatch(other -> distance(at, shell.point(other)) > size)) {
      return cosine < COPLANAR;
    }
    return cosine < SHARP
        && dot(
                unit(minus(at, walk(vertex, both[0], size / 8))),
                unit(minus(walk(vertex, both[1], size / 8), at)))
            < SHARP;
  }

  /** The first vertex along a crease that is so far from the start, or at which the crease ends. */
  private double[] walk(int start, int second, double reach) {
    int last = start;
    int v = second;
    while (distance(shell.point(v), shell.point(start)) < reach
        && along(v).length == 2
        && beyond(last, v) != start) {
      int next = beyond(last, v);
      last = v;
      v = next;
    }
    return shell.point(v);
  }

  /** The cosine between the two creases at a vertex. */
  private double turn(int vertex) {
    int[] both = along(vertex);
    return dot(
        unit(minus(shell.point(vertex), shell.point(both[0]))),
        unit(minus(shell.point(both[1]), shell.point(vertex))));
  }

  /** The vertices of all creases, ascending. */
  private IntStream ends() {
    return edges
        .longStream()
        .boxed()
        .flatMapToInt(edge -> IntStream.of(Shell.low(edge), Shell.high(edge)))
        .sorted()
        .distinct();
  }

  private int beyond(int last, int vertex) {
    int[] both = along(vertex);
    return both[0] == last ? both[1] : both[0];
  }

  private int[] along(int vertex) {
    return Arrays.stream(shell.neighbours(vertex))
        .filter(other -> contains(vertex, other))
        .toArray();
  }

  private boolean isBorder(long edge) {
    return shell.tag(left(edge)) != shell.tag(right(edge));
  }

  private double cosine(long edge) {
    return dot(unit(shell.area(left(edge))), unit(shell.area(right(edge))));
  }

  private int left(long edge) {
    return shell.leftOf(Shell.low(edge), Shell.high(edge));
  }

  private int right(long edge) {
    return shell.leftOf(Shell.high(edge), Shell.low(edge));
  }
}
