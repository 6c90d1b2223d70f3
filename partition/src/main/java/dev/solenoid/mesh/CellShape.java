package dev.solenoid.mesh;

/**
 * Size and shape of one triangle or tetrahedron. Corners are given one after another: {@code
 * corners[corner * dimension + axis]}.
 */
public final class CellShape {
  /** The distortion above which a cell counts as badly shaped. */
  public static final double BAD_DISTORTION = 4;

  private static final double REGULAR_TRIANGLE = 2 * Math.sqrt(3);
  private static final double REGULAR_TETRAHEDRON = 2 * Math.sqrt(6);

  private CellShape() {}

  /** The longest edge over the height above the facet opposite a corner; 1.2 in a regular cell. */
  public static double flatness(int dimension, double[] corners, int corner) {
    int a = corner == 0 ? 1 : 0;
    int b = corner <= 1 ? 2 : 1;
    double facet =
        dimension == 2
            ? length(2, corners, a, b)
            : area(corners, 3 * a, 3 * b, corner == 3 ? 6 : 9);
    return longestEdge(dimension, corners) * facet / (dimension * measure(dimension, corners));
  }

  /** Longest edge over inradius, relative to the regular simplex: 1 at best, infinite if flat. */
  public static double distortion(int dimension, double[] corners) {
    double surface =
        dimension == 2
            ? length(2, corners, 0, 1) + length(2, corners, 0, 2) + length(2, corners, 1, 2)
            : area(corners, 3, 6, 9)
                + area(corners, 0, 6, 9)
                + area(corners, 0, 3, 9)
                + area(corners, 0, 3, 6);
    double inradius = dimension * measure(dimension, corners) / surface;
    double regular = dimension == 2 ? REGULAR_TRIANGLE : REGULAR_TETRAHEDRON;
    return longestEdge(dimension, corners) / (inradius * regular);
  }

  /** The area or volume. */
  public static double measure(int dimension, double[] corners) {
    return Math.abs(signedMeasure(dimension, corners));
  }

  /** The area or volume, negative if the corners are in left-handed order. */
  public static double signedMeasure(int dimension, double[] corners) {
    double[] p = corners;
    if (dimension == 2) {
      return ((p[2] - p[0]) * (p[5] - p[1]) - (p[3] - p[1]) * (p[4] - p[0])) / 2;
    }
    return ((p[9] - p[0]) * cross(p, 0, 3, 6, 1, 2)
            + (p[10] - p[1]) * cross(p, 0, 3, 6, 2, 0)
            + (p[11] - p[2]) * cross(p, 0, 3, 6, 0, 1))
        / 6;
  }

  /** A vector as a combination of the edges from corner 0, by Cramer's rule. */
  public static double[] alongEdges(int dimension, double[] corners, double[] vector) {
    double[] edges = new double[corners.length];
    for (int i = dimension; i < edges.length; i++) {
      edges[i] = corners[i] - corners[i % dimension];
    }
    double[] along = new double[dimension];
    for (int edge = 0; edge < dimension; edge++) {
      double[] replaced = edges.clone();
      System.arraycopy(vector, 0, replaced, (edge + 1) * dimension, dimension);
      along[edge] = signedMeasure(dimension, replaced) / signedMeasure(dimension, edges);
    }
    return along;
  }

  public static double longestEdge(int dimension, double[] corners) {
    double longest = 0;
    for (int first = 0; first < dimension; first++) {
      for (int second = first + 1; second <= dimension; second++) {
        double squared = squaredLength(dimension, corners, first, second);
        longest = squared > longest ? squared : longest;
      }
    }
    return Math.sqrt(longest);
  }

  /** The length or area of a facet, from its {@code dimension} corners. */
  public static double facetMeasure(int dimension, double[] corners) {
    return dimension == 2 ? length(2, corners, 0, 1) : area(corners, 0, 3, 6);
  }

  private static double length(int dimension, double[] corners, int first, int second) {
    return Math.sqrt(squaredLength(dimension, corners, first, second));
  }

  private static double squaredLength(int dimension, double[] corners, int first, int second) {
    double sum = 0;
    for (int axis = 0; axis < dimension; axis++) {
      double step = corners[first * dimension + axis] - corners[second * dimension + axis];
      sum += step * step;
    }
    return sum;
  }

  /** The area of the triangle whose corners start at offsets a, b and c. */
  private static double area(double[] p, int a, int b, int c) {
    double x = cross(p, a, b, c, 1, 2);
    double y = cross(p, a, b, c, 2, 0);
    double z = cross(p, a, b, c, 0, 1);
    return Math.sqrt(x * x + y * y + z * z) / 2;
  }

  /** The component of (b - a) x (c - a) normal to the axes i and j. */
  private static double cross(double[] p, int a, int b, int c, int i, int j) {
    return (p[b + i] - p[a + i]) * (p[c + j] - p[a + j])
        - (p[b + j] - p[a + j]) * (p[c + i] - p[a + i]);
  }
}
