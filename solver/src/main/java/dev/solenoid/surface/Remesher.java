package dev.solenoid.surface;

import static dev.solenoid.mesh.Triples.distance;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.middle;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.plus;
import static dev.solenoid.mesh.Triples.unit;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * Gives a closed shell even triangles of the sizes that its shape asks for. Each round splits the
 * edges above 4/3 of their size, collapses those below 4/5, flips edges for better angles, and
 * moves each vertex towards its neighbours' centre and back onto the shape (Botsch and Kobbelt,
 * 2004).
 *
 * <p>Gmsh remeshes a surface through a map onto a plane, which fails or hangs on scans and on the
 * long triangles from CAD.
 */
final class Remesher {
  private static final double LONG = 4.0 / 3;
  private static final double SHORT = 4.0 / 5;

  /** Corners that are nearer than this share of the size become one. */
  private static final double TINY = 0.02;

  /** How fast the size may grow with the distance. */
  private static final double GRADE = 0.4;

  /**
   * No change may take the cosine between a triangle's normal and the shape's below this, or lower
   * it from there.
   */
  private static final double FACING = 0.8;

  /** How far the middle of a long edge may be from the shape, as a share of the size. */
  private static final double SAG = 0.1;

  private static final int MOST_ROUNDS = 60;

  /** The rounds that follow the last one with much to split. */
  private static final int CALM_ROUNDS = 6;

  private final Shell shell;
  private final Original original;
  private final BitSet corners;
  private final DoubleArrayList sizes = new DoubleArrayList();

  /** The corners do not move. */
  Remesher(Shell shell, Original original, BitSet corners) {
    this.shell = shell;
    this.original = original;
    this.corners = corners;
  }

  void run() {
    for (int round = 0, calm = 0; round < MOST_ROUNDS && calm < CALM_ROUNDS; round++) {
      grade();
      calm = split() > 0.05 * shell.vertices().length ? 0 : calm + 1;
      while (collapse() > 0.02 * shell.vertices().length) {
        flip();
      }
      flip();
      original.follow();
      relax();
      flip();
      original.follow();
    }
  }

  private void grade() {
    sizes.size(shell.vertexLimit());
    IntArrayList open = new IntArrayList(shell.vertices());
    open.forEach(v -> sizes.set(v, original.size(v)));
    open.sort((a, b) -> Double.compare(size(a), size(b)));
    for (int i = 0; i < open.size(); i++) {
      int v = open.getInt(i);
      for (int other : shell.neighbours(v)) {
        double most = size(v) + GRADE * distance(shell.point(v), shell.point(other));
        if (size(other) > 1.02 * most) {
          sizes.set(other, most);
          open.add(other);
        }
      }
    }
  }

  private double size(int vertex) {
    return sizes.getDouble(vertex);
  }

  /** An edge's length over its size. */
  private double stretch(int a, int b) {
    return 2 * distance(shell.point(a), shell.point(b)) / (size(a) + size(b));
  }

  private int split() {
    List<Long> edges =
        Arrays.stream(shell.edges())
            .filter(edge -> stretch(Shell.low(edge), Shell.high(edge)) > LONG)
            .boxed()
            .sorted(Comparator.comparingDouble(shell::lengthOf).reversed())
            .toList();
    for (long edge : edges) {
      int a = Shell.low(edge);
      int b = Shell.high(edge);
      double[] place = original.project(a, b, middle(shell.point(a), shell.point(b)));
      sizes.add((size(a) + size(b)) / 2);
      tryMove(shell.split(a, b), place);
    }
    return edges.size();
  }

  private int collapse() {
    BitSet grown = new BitSet();
    for (int v : shell.vertices()) {
      int[] near = shell.neighbours(v);
      IntArrays.stableSort(near, (a, b) -> Double.compare(stretch(v, a), stretch(v, b)));
      for (int i = 0; i < near.length && !grown.get(v) && stretch(v, near[i]) < SHORT; i++) {
        if (mayCollapse(v, near[i], near)) {
          shell.collapse(v, near[i]);
          corners.set(near[i], corners.get(near[i]) || corners.get(v));
          grown.set(near[i]);
          break;
        }
      }
    }
    return grown.cardinality();
  }

  private boolean mayCollapse(int gone, int kept, int[] near) {
    if ((shell.crease(gone, kept) < 0 && along(gone).length > 0)
        || (corners.get(gone) && (stretch(gone, kept) > TINY || !corners.get(kept)))) {
      return false;
    }
    // The edges of a sliver may stay as long as they are, and hardly notice a tiny step.
    double most = Math.max(LONG, stretch(gone, near[near.length - 1])) + TINY;
    return Arrays.stream(near).allMatch(other -> stretch(kept, other) <= most)
        && isSound(gone, shell.point(kept), kept)
        && shell.canCollapse(gone, kept)
        && Arrays.stream(near).allMatch(other -> staysClose(kept, other, gone, other));
  }

  /**
   * Whether a new edge would keep to the shape, near one that is there. A short one always does.
   */
  private boolean staysClose(int a, int b, int from, int to) {
    double[] middle = middle(shell.point(a), shell.point(b));
    return stretch(a, b) <= LONG
        || distance(middle, original.project(from, to, middle)) < SAG * Math.min(size(a), size(b));
  }

  /**
   * Whether a vertex's triangles, but for those with another vertex, would face well enough if it
   * were elsewhere.
   */
  private boolean isSound(int vertex, double[] place, int without) {
    double before = FACING;
    double after = 1;
    for (int t : shell.around(vertex)) {
      int b = shell.after(t, vertex, 1);
      int c = shell.after(t, vertex, 2);
      before =
          Math.min(before, original.facing(t, shell.point(vertex), shell.point(b), shell.point(c)));
      if (b != without && c != without) {
        after = Math.min(after, original.facing(t, place, shell.point(b), shell.point(c)));
      }
    }
    return after >= before;
  }

  private boolean tryMove(int vertex, double[] place) {
    boolean isSound = isSound(vertex, place, -1);
    if (isSound) {
      shell.move(vertex, place);
    }
    return isSound;
  }

  private void flip() {
    for (int pass = 0, flips = 1; pass < 5 && flips > 0; pass++) {
      flips = 0;
      for (long edge : shell.edges()) {
        if (gainsByFlip(Shell.low(edge), Shell.high(edge))) {
          shell.flip(Shell.low(edge), Shell.high(edge));
          flips++;
        }
      }
    }
  }

  /** By Delaunay's rule, or since a triangle faces the wrong way. */
  private boolean gainsByFlip(int from, int to) {
    if (shell.crease(from, to) >= 0) {
      return false;
    }
    int left = shell.leftOf(from, to);
    int right = shell.leftOf(to, from);
    double[] a = shell.point(from);
    double[] b = shell.point(to);
    double[] c = shell.point(shell.apex(from, to));
    double[] d = shell.point(shell.apex(to, from));
    double before = Math.min(original.facing(left, a, b, c), original.facing(right, b, a, d));
    boolean isWide = cosine(a, c, b) + cosine(a, d, b) < -1e-6;
    if (!isWide && before >= FACING) {
      return false;
    }
    double after = Math.min(original.facing(left, a, d, c), original.facing(right, b, c, d));
    return (isWide ? after >= Math.min(before, FACING) : after > before + 0.1)
        && shell.canFlip(from, to)
        && staysClose(shell.apex(from, to), shell.apex(to, from), from, to);
  }

  private static double cosine(double[] from, double[] corner, double[] to) {
    return dot(unit(minus(from, corner)), unit(minus(to, corner)));
  }

  private void relax() {
    for (int v : shell.vertices()) {
      int[] along = along(v);
      if (corners.get(v) || (along.length != 0 && along.length != 2)) {
        continue;
      }
      int[] near = along.length == 0 ? shell.neighbours(v) : along;
      double[] here = shell.point(v);
      double[] pull = new double[3];
      double weight = 0;
      for (int other : near) {
        pull = plus(pull, 1 / (size(v) + size(other)), minus(shell.point(other), here));
        weight += 1 / (size(v) + size(other));
      }
      for (double share : new double[] {0.8, 0.3, 0}) {
        if (tryMove(v, original.project(v, near[0], plus(here, share / weight, pull)))) {
          break;
        }
      }
    }
  }

  /** A vertex's neighbours along creases. */
  private int[] along(int vertex) {
    return Arrays.stream(shell.neighbours(vertex))
        .filter(other -> shell.crease(vertex, other) >= 0)
        .toArray();
  }
}
