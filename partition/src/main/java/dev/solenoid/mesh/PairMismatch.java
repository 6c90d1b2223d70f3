package dev.solenoid.mesh;

import static dev.solenoid.mesh.Triples.cross;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.length;
import static dev.solenoid.mesh.Triples.plus;
import static dev.solenoid.mesh.Triples.times;

import dev.solenoid.fault.Wording;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds why two boundaries are no periodic pair: they are turned, unlike, or meshed unlike. */
final class PairMismatch {
  /** Boundaries are parallel within this angle. */
  private static final double PARALLEL = 1e-3;

  /** Two meshes of one curved shape may be apart by this share of a facet's size. */
  private static final double FACETING = 0.15;

  /** So many facets of each boundary are looked for on the other. */
  private static final int SAMPLES = 200;

  private final Mesh mesh;
  private final int d;
  private final String name;
  private final String partner;
  private final double[] step;

  /** {@code step} leads from the first boundary to its partner, as far as that is known. */
  PairMismatch(Mesh mesh, String name, String partner, double[] step) {
    this.mesh = mesh;
    this.name = name;
    this.partner = partner;
    this.step = step;
    d = mesh.dimension();
  }

  /** The cause and the remedy, given a facet of either boundary that has no counterpart. */
  String advice(int lone) {
    double[] own = meanNormal(name);
    double[] back = times(-1, meanNormal(partner));
    double angle = Math.atan2(length(cross(own, back)), dot(own, back));
    // A boundary that is nearly closed faces no way.
    if (angle > PARALLEL && Math.min(length(own), length(back)) > FACETING) {
      return "They are a rotation of "
          + Wording.number(Math.round(10 * Math.toDegrees(angle)) / 10.0)
          + " degrees apart, and Solenoid has no rotational periodicity. If they bound a sector,"
          + " mesh the whole ring, with a force along it in place of any pressure drop; otherwise pair boundaries that are parallel.";
    }
    if (!liesOn(name, step, partner, lone) || !liesOn(partner, times(-1, step), name, lone)) {
      return "Their shapes differ, or one is the other's rotation, so the sample is not periodic."
          + " Drive it by pressure: give two opposite sides the type \"pressure\" with different"
          + " values, and the other sides \"wall\" or \"slip\", and use solenoid run.";
    }
    String entity = d == 2 ? "Curve" : "Surface";
    return "They have the same shape, but periodic boundaries need the same mesh too. In Gmsh, add"
        + " this for each pair of their tags, with the step in the geometry's own units:"
        + "\n  Periodic %s{tag of %s} = {tag of %s} Translate{%s};"
            .formatted(entity, partner, name, haveOneSize() ? exactStep() : "dx, dy, dz");
  }

  /** Otherwise the outline is curved, and its vertices do not tell the step. */
  private boolean haveOneSize() {
    int[] own = FacetMatch.cornersOf(mesh, mesh.boundaryFacets(name));
    int[] others = FacetMatch.cornersOf(mesh, mesh.boundaryFacets(partner));
    return IntStream.range(0, d)
        .allMatch(x -> Math.abs(width(own, x) - width(others, x)) <= 1e-9 * length(step));
  }

  private double width(int[] vertices, int axis) {
    DoubleSummaryStatistics range = FacetMatch.range(mesh, vertices, axis);
    return range.getMax() - range.getMin();
  }

  /** Gmsh needs more digits than a message usually has. */
  private String exactStep() {
    return Arrays.stream(step)
        .map(x -> Math.abs(x) <= 1e-9 * length(step) ? 0 : x)
        .mapToObj(x -> new BigDecimal(x, new MathContext(12)).stripTrailingZeros().toPlainString())
        .collect(Collectors.joining(", "));
  }

  private double[] meanNormal(String boundary) {
    return Extent.of(mesh, mesh.boundaryFacets(boundary)).normal();
  }

  private boolean liesOn(String boundary, double[] shift, String other, int lone) {
    int[] facets = mesh.boundaryFacets(boundary);
    List<double[][]> targets =
        Arrays.stream(mesh.boundaryFacets(other)).mapToObj(this::corners).toList();
    int stride = 1 + facets.length / SAMPLES;
    return IntStream.range(0, facets.length)
        .filter(i -> i % stride == 0 || facets[i] == lone)
        .mapToObj(
            i ->
                Arrays.stream(corners(facets[i]))
                    .reduce(shift, (sum, corner) -> plus(sum, 1.0 / d, corner)))
        .allMatch(centre -> targets.stream().anyMatch(target -> holds(target, centre)));
  }

  /** Whether a point is on a facet, or nearly. */
  private boolean holds(double[][] corners, double[] point) {
    double[] normal = normal(corners);
    double size = d == 2 ? length(normal) : Math.sqrt(length(normal));
    if (Math.abs(dot(normal, plus(point, -1, corners[0]))) > FACETING * size * length(normal)) {
      return false;
    }
    for (int corner = 0; corner < d; corner++) {
      double[][] part = corners.clone();
      part[corner] = point;
      if (dot(normal(part), normal) < -FACETING * dot(normal, normal)) {
        return false;
      }
    }
    return true;
  }

  private double[] normal(double[][] corners) {
    double[] second = d == 2 ? new double[] {0, 0, 1} : plus(corners[2], -1, corners[0]);
    return cross(plus(corners[1], -1, corners[0]), second);
  }

  private double[][] corners(int facet) {
    double[][] corners = new double[d][3];
    for (int k = 0; k < d * d; k++) {
      corners[k / d][k % d] = mesh.coordinate(mesh.facets().vertex(facet, k / d), k % d);
    }
    return corners;
  }
}
