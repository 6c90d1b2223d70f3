package dev.solenoid.mesh;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;

/** The sets of vertices, or of other things, that a periodic mesh takes to be one. */
public final class Orbits {
  /** Rounding may have moved a vertex by this share of the largest coordinate. */
  static final double ROUNDING = 1e-4;

  private final int[] parent;

  Orbits(int count) {
    parent = Simplices.identity(count);
  }

  /** Those of the points that some translations take onto each other. */
  public static Orbits of(int dimension, double[] coordinates, List<double[]> translations) {
    Orbits orbits = new Orbits(coordinates.length / dimension);
    PointSearch search = new PointSearch(dimension, coordinates);
    double largest = Arrays.stream(coordinates).map(Math::abs).max().orElse(0);
    double[] image = new double[dimension];
    for (double[] translation : translations) {
      double reach = Math.min(ROUNDING * largest, 1e-2 * Triples.length(translation));
      for (int point = 0; point < orbits.parent.length; point++) {
        for (int x = 0; x < dimension; x++) {
          image[x] = coordinates[point * dimension + x] + translation[x];
        }
        int other = search.nearest(image, reach);
        orbits.join(point, other < 0 ? point : other);
      }
    }
    return orbits;
  }

  void join(int one, int other) {
    int first = first(one);
    int second = first(other);
    parent[Math.max(first, second)] = Math.min(first, second);
  }

  /** The lowest member of this one's orbit. */
  int first(int member) {
    int at = member;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /**
   * Each vertex's place in an order that the translations keep. Orbits follow the given ranks, and
   * their members a linear function, for a facet may have two corners in one orbit.
   */
  public int[] ranks(int dimension, double[] coordinates, int[] given) {
    int[] vertices = Simplices.identity(parent.length);
    IntArrays.mergeSort(
        vertices,
        (a, b) ->
            first(a) != first(b)
                ? Integer.compare(given[first(a)], given[first(b)])
                : Double.compare(
                    PointSearch.height(dimension, coordinates, a),
                    PointSearch.height(dimension, coordinates, b)));
    int[] ranks = new int[vertices.length];
    for (int place = 0; place < ranks.length; place++) {
      ranks[vertices[place]] = place;
    }
    return ranks;
  }
}
