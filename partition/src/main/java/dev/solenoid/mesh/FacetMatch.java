package dev.solenoid.mesh;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** The facets and vertices of two boundaries that a translation takes onto each other. */
public final class FacetMatch {
  /** No corner may miss its partner by more than this share of the facet's shortest edge. */
  private static final double MOST_MISS = 0.25;

  final String name;
  final String partner;

  /** The corners of the first boundary's facets, and in the same places those of their partners. */
  final int[] corners;

  final int[] images;

  private final Mesh mesh;
  private final int d;
  private final double[] rough;

  /**
   * Matches two groups that have exterior facets, or throws.
   *
   * @param origin what a fault is blamed on
   */
  public FacetMatch(Mesh mesh, String name, String partner, Origin origin) {
    this.mesh = mesh;
    this.name = name;
    this.partner = partner;
    d = mesh.dimension();
    rough = roughTranslation(mesh, name, partner);
    int[] own = mesh.boundaryFacets(name);
    int[] others = mesh.boundaryFacets(partner);
    corners = cornersOf(mesh, own);
    images = new int[corners.length];
    double[] centres =
        Arrays.stream(others).mapToObj(this::centre).flatMapToDouble(Arrays::stream).toArray();
    PointTree tree = new PointTree(d, centres);
    double rounding =
        Orbits.ROUNDING * Arrays.stream(mesh.coordinates()).map(Math::abs).max().orElse(0);
    BitSet taken = new BitSet();
    for (int i = 0; i < own.length; i++) {
      double reach = Math.min(rounding, MOST_MISS * shortestEdge(own[i]));
      double[] centre = centre(own[i]);
      Arrays.setAll(centre, x -> centre[x] + rough[x]);
      int found = tree.nearest(centre, reach);
      if (found < 0 || taken.get(found) || !matchCorners(i, others[found], reach)) {
        throw mismatch(origin, name, own[i]);
      }
      taken.set(found);
    }
    if (own.length < others.length) {
      throw mismatch(origin, partner, others[taken.nextClearBit(0)]);
    }
  }

  /** The step between the middles of the two boundaries' bounding boxes, with three entries. */
  public static double[] roughTranslation(Mesh mesh, String name, String partner) {
    int[] from = cornersOf(mesh, mesh.boundaryFacets(name));
    int[] to = cornersOf(mesh, mesh.boundaryFacets(partner));
    double[] step = new double[3];
    for (int x = 0; x < mesh.dimension(); x++) {
      step[x] = middle(mesh, to, x) - middle(mesh, from, x);
    }
    return step;
  }

  private static double middle(Mesh mesh, int[] vertices, int axis) {
    DoubleSummaryStatistics range = range(mesh, vertices, axis);
    return (range.getMin() + range.getMax()) / 2;
  }

  static DoubleSummaryStatistics range(Mesh mesh, int[] vertices, int axis) {
    return Arrays.stream(vertices).mapToDouble(v -> mesh.coordinate(v, axis)).summaryStatistics();
  }

  static int[] cornersOf(Mesh mesh, int[] facets) {
    int d = mesh.dimension();
    return IntStream.range(0, facets.length * d)
        .map(k -> mesh.facets().vertex(facets[k / d], k % d))
        .toArray();
  }

  /** The mean step between partners. A component that rounding alone explains is zero. */
  double[] translation() {
    double[] step = new double[3];
    for (int x = 0; x < d; x++) {
      int axis = x;
      DoubleSummaryStatistics misses =
          IntStream.range(0, corners.length)
              .mapToDouble(k -> miss(corners[k], images[k], axis))
              .summaryStatistics();
      step[x] = rough[x] + misses.getAverage();
      step[x] = Math.abs(step[x]) <= misses.getMax() - misses.getMin() ? 0 : step[x];
    }
    return step;
  }

  private double miss(int vertex, int image, int axis) {
    return mesh.coordinate(image, axis) - mesh.coordinate(vertex, axis) - rough[axis];
  }

  private boolean matchCorners(int index, int facet, double reach) {
    for (int k = index * d; k < (index + 1) * d; k++) {
      int vertex = corners[k];
      images[k] =
          IntStream.range(0, d)
              .map(corner -> mesh.facets().vertex(facet, corner))
              .filter(
                  image ->
                      IntStream.range(0, d)
                          .allMatch(x -> Math.abs(miss(vertex, image, x)) <= reach))
              .findFirst()
              .orElse(-1);
      if (images[k] < 0 || images[k] == vertex) {
        return false;
      }
    }
    return true;
  }

  private double[] centre(int facet) {
    double[] centre = new double[d];
    for (int k = 0; k < d * d; k++) {
      centre[k % d] += mesh.coordinate(mesh.facets().vertex(facet, k / d), k % d) / d;
    }
    return centre;
  }

  private double shortestEdge(int facet) {
    double least = Double.POSITIVE_INFINITY;
    for (int corner = 0; corner < d; corner++) {
      int from = mesh.facets().vertex(facet, corner);
      int to = mesh.facets().vertex(facet, (corner + 1) % d);
      double[] edge = new double[3];
      Arrays.setAll(edge, x -> x < d ? mesh.coordinate(to, x) - mesh.coordinate(from, x) : 0);
      least = Math.min(least, Triples.length(edge));
    }
    return least;
  }

  private InputException mismatch(Origin origin, String owner, int facet) {
    return new InputException(
        "%s: boundary.%s and its partner \"%s\" do not match by a translation: the facet of \"%s\" at %s has no counterpart.\n  %s"
            .formatted(
                origin,
                name,
                partner,
                owner,
                Wording.point(d, centre(facet)),
                new PairMismatch(mesh, name, partner, rough).advice(facet)));
  }
}
