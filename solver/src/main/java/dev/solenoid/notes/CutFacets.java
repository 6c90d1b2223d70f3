package dev.solenoid.notes;

import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.Vectors;
import dev.solenoid.fault.Wording;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.Surface;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * The note on a {@code where} whose edge runs through facets, which it takes whole or not at all.
 */
final class CutFacets {
  // Worth a note: this share of one facet on the wrong side, or this share of the area taken.
  private static final double OF_A_FACET = 0.1;
  private static final double OF_THE_AREA = 0.01;

  /** Facets whose normals have a smaller cosine meet at a corner. */
  private static final double SAME_SIDE = 0.75;

  /** Normals are added as whole multiples of one over this, so their order does not matter. */
  private static final double UNIT = 1e6;

  private final DistributedMesh mesh;
  private final int d;
  private final FacetFrame frame;
  private final CellGeometry geometry;
  private final Quadrature areaRule;
  private final Spokes spokes;
  private final Transect transect;
  private final List<double[]> lattice;

  CutFacets(DistributedMesh mesh) {
    this.mesh = mesh;
    d = mesh.dimension();
    frame = new FacetFrame(d);
    geometry = new CellGeometry(d);
    areaRule = Quadrature.of(d - 1, 4 * mesh.curvature().shape().degree());
    spokes = Spokes.ofFacets(mesh);
    transect = new Transect(spokes);
    lattice = lattice(d - 1);
  }

  /** The centres of equal pieces of the unit segment or triangle. */
  private static List<double[]> lattice(int dimension) {
    List<double[]> points = new ArrayList<>();
    int n = dimension == 1 ? 1000 : 30;
    for (int i = 0; i < n; i++) {
      if (dimension == 1) {
        points.add(new double[] {(i + 0.5) / n});
        continue;
      }
      for (int j = 0; i + j < n; j++) {
        points.add(new double[] {(i + 1.0 / 3) / n, (j + 1.0 / 3) / n});
        if (i + j < n - 1) {
          points.add(new double[] {(i + 2.0 / 3) / n, (j + 2.0 / 3) / n});
        }
      }
    }
    return points;
  }

  /** Collective. */
  Optional<String> note(FacetSelector.Where where, int[] facets) {
    ScalarField test = where.test().unchecked();
    BitSet taken = new BitSet();
    Arrays.stream(facets).forEach(taken::set);
    long[][] takenNormals = normalsAtVertices(facets);
    Findings cuts = new Findings();
    double takenArea = 0;
    double surplus = 0;
    double missed = 0;
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      if (!mesh.isExterior(facet)) {
        continue;
      }
      MeshGeometry.frame(mesh, facet, frame);
      double area = Surface.area(mesh, facet, geometry, areaRule);
      boolean isTaken = taken.get(facet);
      takenArea += isTaken ? area : 0;
      // 1 where the test disagrees with the choice for the whole facet.
      ScalarField wrong =
          (x, y, z) -> {
            double truth = test.at(x, y, z);
            return Double.isNaN(truth) || (truth != 0) == isTaken ? 0 : 1;
          };
      if (isMet(wrong, facet) && (isTaken || !isRoundACorner(facet, takenNormals))) {
        double share = mean(wrong);
        cuts.add(share, spokes.centre());
        surplus += isTaken ? share * area : 0;
        missed += isTaken ? 0 : share * area;
      }
    }
    double area = mesh.communicator().sum(takenArea);
    double misplaced = mesh.communicator().sum(surplus + missed);
    double meant = area + mesh.communicator().sum(missed - surplus);
    return cuts.total(mesh)
        .filter(found -> found.size() > OF_A_FACET || misplaced > OF_THE_AREA * area)
        .map(
            found ->
                "The \"where\" of boundary \"%s\" cuts through %s, as at %s. Facets are taken whole, so the boundary has %s of %s, while the condition holds on about %s. The mesh should follow its edge."
                    .formatted(
                        where.name(),
                        Wording.count(found.count(), "facet"),
                        found.place(),
                        d == 2 ? "a length" : "an area",
                        Phrases.rounded(area, 6),
                        Phrases.rounded(meant, 3)));
  }

  private boolean isMet(ScalarField indicator, int facet) {
    spokes.moveTo(facet);
    return transect.sample(indicator) && transect.greatest() > 0;
  }

  private double mean(ScalarField indicator) {
    double[] point = new double[3];
    double sum = 0;
    for (double[] reference : lattice) {
      frame.toPhysical(reference, point);
      sum += indicator.at(spokes.isCurved() ? spokes.curvedPlace(reference) : point);
    }
    return sum / lattice.size();
  }

  /** For each axis and vertex, the sum of the normals of the facets there. Collective. */
  private long[][] normalsAtVertices(int[] facets) {
    long[][] sums = new long[d][mesh.vertices().size()];
    for (int facet : facets) {
      double[] normal = Surface.outwardNormal(mesh, facet, geometry);
      for (int k = 0; k < d * d; k++) {
        sums[k % d][mesh.facetVertex(facet, k / d)] += Math.round(UNIT * normal[k % d]);
      }
    }
    for (long[] sum : sums) {
      mesh.vertices().reduceToOwners(sum, Reduction.SUM);
      mesh.vertices().updateGhosts(sum);
    }
    return sums;
  }

  /**
   * Whether a facet touches the taken ones only across a corner. A test such as {@code y > 0.99}
   * reaches into those by its tolerance, and does not mean them.
   */
  private boolean isRoundACorner(int facet, long[][] takenNormals) {
    double[] normal = Surface.outwardNormal(mesh, facet, geometry);
    boolean touches = false;
    for (int corner = 0; corner < d; corner++) {
      int vertex = mesh.facetVertex(facet, corner);
      double[] other = new double[3];
      Arrays.setAll(other, x -> x < d ? (double) takenNormals[x][vertex] : 0);
      if (Vectors.normalize(other) > 0) {
        if (Vectors.dot(normal, other) > SAME_SIDE) {
          return false;
        }
        touches = true;
      }
    }
    return touches;
  }
}
