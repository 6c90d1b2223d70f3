package dev.solenoid.mesh;

import java.util.Arrays;

/**
 * How large a boundary is, where it lies and where it faces, with flat facets. Vectors have three
 * components.
 *
 * @param area its length in 2D
 * @param normal the mean of the outward unit normal: of length 1 if it is flat, and 0 if closed
 */
public record Extent(double area, double[] centre, double[] normal) {
  /** Of some exterior facets, at least one. */
  public static Extent of(Mesh mesh, int[] facets) {
    int d = mesh.dimension();
    double[] corners = new double[d * d];
    double area = 0;
    double[] moment = new double[3];
    double[] normal = new double[3];
    for (int facet : facets) {
      Arrays.setAll(corners, i -> mesh.coordinate(mesh.facets().vertex(facet, i / d), i % d));
      double measure = CellShape.facetMeasure(d, corners);
      for (int i = 0; i < corners.length; i++) {
        moment[i % d] += measure * corners[i] / d;
      }
      normal = Triples.plus(normal, measure, Skin.outward(mesh, facet));
      area += measure;
    }
    return new Extent(area, Triples.times(1 / area, moment), Triples.times(1 / area, normal));
  }
}
