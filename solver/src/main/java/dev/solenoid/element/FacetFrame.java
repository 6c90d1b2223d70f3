package dev.solenoid.element;

import dev.solenoid.mesh.NearestPoint;

/**
 * A facet's normal, tangents and measure. They follow from its sorted corners alone, so both of its
 * cells, on any ranks, get the same bits. Vectors have three entries, also in 2D.
 */
public final class FacetFrame {
  private final int dimension;
  private final double[][] corners = new double[3][3];

  /** The normal, then the tangents. */
  private final double[][] axes = new double[3][3];

  private double measure;

  public FacetFrame(int dimension) {
    this.dimension = dimension;
  }

  /** A corner's coordinates, to be read, or to be written before {@link #update}. */
  public double[] corner(int index) {
    return corners[index];
  }

  public void update() {
    double[] first = axes[1];
    double[] second = axes[2];
    for (int x = 0; x < 3; x++) {
      first[x] = corners[1][x] - corners[0][x];
      // A segment is the triangle that it makes with the z axis.
      second[x] = dimension == 3 ? corners[2][x] - corners[0][x] : x == 2 ? 1 : 0;
    }
    Vectors.cross(first, second, axes[0]);
    measure = Vectors.normalize(axes[0]) / (dimension - 1);
    Vectors.normalize(first);
    Vectors.cross(axes[0], first, second);
  }

  public int dimension() {
    return dimension;
  }

  public double measure() {
    return measure;
  }

  public double[] normal() {
    return axes[0];
  }

  public double[] tangent(int index) {
    return axes[1 + index];
  }

  /** Writes the place of a point, given in the facet's reference coordinates. */
  public void toPhysical(double[] reference, double[] physical) {
    Vectors.combine(corners, reference, physical);
  }

  /** Writes the vector that the constant modes of a facet's block, from {@code at}, stand for. */
  public void toVector(Layout layout, double[] block, int at, double[] vector) {
    for (int x = 0; x < 3; x++) {
      vector[x] = block[at] * axes[0][x];
      for (int t = 0; t < dimension - 1; t++) {
        vector[x] += block[at + layout.tangential(t, 0)] * axes[1 + t][x];
      }
    }
  }

  /** The facet's point that is nearest to a given one. */
  public double[] nearest(double[] point) {
    return NearestPoint.on(corners[0], corners[1], corners[dimension - 1], point);
  }
}
