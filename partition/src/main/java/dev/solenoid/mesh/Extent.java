package dev.solenoid.mesh;

import java.util.List;
import java.util.stream.IntStream;

/**
 * How large a boundary is, where it lies and where it faces. Vectors have three components.
 *
 * @param area its length in 2D
 * @param normal the mean of the outward unit normal: of length 1 if it is flat, and 0 if closed
 */
public record Extent(double area, double[] centre, double[] normal) {
  /** The steps along each edge of a curved facet. Half as many give Richardson's extrapolation. */
  private static final int STEPS = 4;

  /** Of some exterior facets, at least one. */
  public static Extent of(Mesh mesh, int[] facets) {
    List<Tiling> tilings =
        IntStream.of(1, STEPS / 2, STEPS)
            .mapToObj(steps -> Tiling.of(mesh.dimension() - 1, steps))
            .toList();
    Extent sum = new Extent(0, new double[3], new double[3]);
    for (int facet : facets) {
      sum =
          mesh.curvature().isCurved(mesh.facetCell(facet, 0))
              ? sum.plus(4.0 / 3, integrals(mesh, facet, tilings.get(2)))
                  .plus(-1.0 / 3, integrals(mesh, facet, tilings.get(1)))
              : sum.plus(1, integrals(mesh, facet, tilings.get(0)));
    }
    return new Extent(
        sum.area, Triples.times(1 / sum.area, sum.centre), Triples.times(1 / sum.area, sum.normal));
  }

  private Extent plus(double factor, Extent other) {
    return new Extent(
        area + factor * other.area,
        Triples.plus(centre, factor, other.centre),
        Triples.plus(normal, factor, other.normal));
  }

  /** The integrals in place of the means, over flat pieces of a facet. */
  private static Extent integrals(Mesh mesh, int facet, Tiling tiling) {
    int d = mesh.dimension();
    double[][] points = tiling.placesOn(mesh, facet);
    double[] outward = Skin.outward(mesh, facet);
    Extent sum = new Extent(0, new double[3], new double[3]);
    for (int[] piece : tiling.pieces()) {
      double[] a = points[piece[0]];
      double[] b = points[piece[1]];
      double[] normal =
          d == 2
              ? Triples.cross(Triples.minus(b, a), new double[] {0, 0, 1})
              : Triples.area(a, b, points[piece[2]]);
      double area = Triples.length(normal);
      double[] moment = new double[3];
      for (int corner : piece) {
        moment = Triples.plus(moment, area / d, points[corner]);
      }
      sum =
          sum.plus(
              1,
              new Extent(
                  area, moment, Triples.times(Math.signum(Triples.dot(normal, outward)), normal)));
    }
    return sum;
  }
}
