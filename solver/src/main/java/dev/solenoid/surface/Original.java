package dev.solenoid.surface;

import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.middle;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.unit;

import dev.solenoid.mesh.DisjointSets;
import dev.solenoid.mesh.Triples;
import dev.solenoid.surface.Tiles.Tile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A closed shell's shape, kept while the shell changes. From here on, the tag of each triangle or
 * crease of the shell is the tile that it lies on.
 */
final class Original {
  final Tiles triangles;
  final Tiles segments;
  private final Shell shell;
  private final int[] groups;

  /** Takes a shell whose tags are groups, and the corners of its creases. */
  Original(Shell shell, Creases creases, BitSet corners, double size) {
    this.shell = shell;
    int[] all = shell.triangles();
    groups = Arrays.stream(all).map(shell::tag).toArray();
    for (int i = 0; i < all.length; i++) {
      shell.setTag(all[i], i);
    }
    DisjointSets patches = creases.patches();
    List<Tile> tiles = new ArrayList<>();
    for (int t : all) {
      int[] neighbours =
          IntStream.range(0, 3)
              .filter(i -> !creases.contains(shell.corner(t, i), shell.corner(t, i + 1)))
              .map(i -> shell.tag(shell.across(t, i)))
              .toArray();
      tiles.add(Tile.of(shell.corners(t), patches.first(t), neighbours, shell.area(t)));
    }
    triangles = new Tiles(tiles, size);
    segments = new Tiles(segments(creases.lines(corners), corners), size);
  }

  private List<Tile> segments(List<int[]> lines, BitSet corners) {
    List<Tile> tiles = new ArrayList<>();
    for (int[] line : lines) {
      int first = tiles.size();
      int count = line.length - 1;
      for (int i = 0; i < count; i++) {
        int[] neighbours =
            IntStream.of(i - 1, i + 1)
                .filter(k -> !corners.get(line[0]) || (k >= 0 && k < count))
                .map(k -> first + Math.floorMod(k, count))
                .toArray();
        double[] from = shell.point(line[i]);
        double[] to = shell.point(line[i + 1]);
        shell.setCrease(line[i], line[i + 1], tiles.size());
        tiles.add(Tile.of(new double[][] {from, to, to}, first, neighbours, minus(to, from)));
      }
    }
    return tiles;
  }

  /** The group of one of the shell's triangles. */
  int group(int triangle) {
    return groups[shell.tag(triangle)];
  }

  /** Puts a point near one of the shell's edges on the crease or the patch of that edge. */
  double[] project(int a, int b, double[] point) {
    int crease = shell.crease(a, b);
    return crease >= 0
        ? segments.project(crease, point)
        : triangles.project(shell.tag(shell.leftOf(a, b)), point);
  }

  /** Brings the tags up to date with the shell's vertices. */
  void follow() {
    for (int t : shell.triangles()) {
      shell.setTag(t, triangles.nearest(shell.tag(t), shell.centre(t)));
    }
    for (long edge : shell.edges()) {
      int a = Shell.low(edge);
      int b = Shell.high(edge);
      if (shell.crease(a, b) >= 0) {
        shell.setCrease(
            a, b, segments.nearest(shell.crease(a, b), middle(shell.point(a), shell.point(b))));
      }
    }
  }

  /** The size that the shape asks for at one of the shell's vertices. */
  double size(int vertex) {
    double least = Double.POSITIVE_INFINITY;
    for (int t : shell.around(vertex)) {
      int crease = shell.crease(vertex, shell.after(t, vertex, 1));
      least =
          Math.min(
              least,
              Math.min(triangles.size(shell.tag(t)), crease < 0 ? least : segments.size(crease)));
    }
    return least;
  }

  /**
   * The cosine between the shape's normal at one of the shell's triangles, and that of three
   * points.
   */
  double facing(int triangle, double[] a, double[] b, double[] c) {
    return dot(unit(Triples.area(a, b, c)), triangles.guide(shell.tag(triangle)));
  }
}
