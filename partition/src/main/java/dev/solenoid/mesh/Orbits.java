package dev.solenoid.mesh;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;

/** The sets of vertices that a periodic mesh takes to be one. Not collective. */
public final class Orbits {
  /** Rounding may have moved a vertex by this share of the largest coordinate. */
  static final double ROUNDING = 1e-4;

  /** A unit vector along which no mesh is likely to have two vertices at the same height. */
  private static final double[] SLANT = {0.72360679775, 0.55589297025, 0.40911769147};

  private Orbits() {}

  /** Those of the points that some translations take onto each other. */
  public static DisjointSets of(int dimension, double[] coordinates, List<double[]> translations) {
    int count = coordinates.length / dimension;
    DisjointSets orbits = new DisjointSets(count);
    PointTree tree = new PointTree(dimension, coordinates);
    double largest = Arrays.stream(coordinates).map(Math::abs).max().orElse(0);
    double[] image = new double[dimension];
    for (double[] translation : translations) {
      double reach = Math.min(ROUNDING * largest, 1e-2 * Triples.length(translation));
      for (int point = 0; point < count; point++) {
        for (int x = 0; x < dimension; x++) {
          image[x] = coordinates[point * dimension + x] + translation[x];
        }
        int other = tree.nearest(image, reach);
        orbits.join(point, other < 0 ? point : other);
      }
    }
    return orbits;
  }

  /**
   * Each vertex's place in an order that the translations keep. Orbits follow the given ranks, and
   * their members a linear function, for a facet may have two corners in one orbit.
   */
  public static int[] ranks(DisjointSets orbits, int dimension, double[] coordinates, int[] given) {
    int[] vertices = Simplices.identity(given.length);
    IntArrays.mergeSort(
        vertices,
        (a, b) ->
            orbits.first(a) != orbits.first(b)
                ? Integer.compare(given[orbits.first(a)], given[orbits.first(b)])
                : Double.compare(
                    height(dimension, coordinates, a), height(dimension, coordinates, b)));
    int[] ranks = new int[vertices.length];
    for (int place = 0; place < ranks.length; place++) {
      ranks[vertices[place]] = place;
    }
    return ranks;
  }

  private static double height(int dimension, double[] coordinates, int point) {
    double sum = 0;
    for (int x = 0; x < dimension; x++) {
      sum += SLANT[x] * coordinates[point * dimension + x];
    }
    return sum;
  }
}
