package dev.solenoid.notes;

import dev.solenoid.boundary.FacetSearch;
import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.Vectors;
import dev.solenoid.fault.Wording;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.Surface;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  /** A term of such a sum is a vertex and a normal. */
  private static final int TERM = 4;

  private final DistributedMesh mesh;
  private final int d;
  private final FacetFrame frame;
  private final CellGeometry geometry;
  private final Quadrature areaRule;
  private final Spokes spokes;
  private final Transect transect;
  private final List<double[]> lattice;
  private final FacetSearch search;

  CutFacets(DistributedMesh mesh) {
    this.mesh = mesh;
    d = mesh.dimension();
    frame = new FacetFrame(d);
    geometry = new CellGeometry(d);
    areaRule = Quadrature.of(d - 1, 4 * mesh.curvature().shape().degree());
    spokes = Spokes.ofFacets(mesh);
    transect = new Transect(spokes);
    lattice = lattice(d - 1);
    search = FacetSearch.amongSides(mesh);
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
    IntSet taken = new IntOpenHashSet(facets);
    int[] crossed =
        Arrays.stream(search.candidates(test))
            .filter(facet -> facet < mesh.facets().ownedCount())
            .filter(facet -> isMet(wrong(test, taken.contains(facet)), facet))
            .toArray();
    if (mesh.communicator().sum((long) crossed.length) == 0) {
      return Optional.empty();
    }
    Map<Integer, long[]> takenNormals = normalsAtVertices(facets, crossed);
    Findings cuts = new Findings();
    double takenArea =
        Arrays.stream(facets)
            .mapToDouble(facet -> Surface.area(mesh, facet, geometry, areaRule))
            .sum();
    double surplus = 0;
    double missed = 0;
    for (int facet : crossed) {
      boolean isTaken = taken.contains(facet);
      if (isTaken || !isRoundACorner(facet, takenNormals)) {
        MeshGeometry.frame(mesh, facet, frame);
        spokes.moveTo(facet);
        double area = Surface.area(mesh, facet, geometry, areaRule);
        double share = mean(wrong(test, isTaken));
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

  /** 1 where a test disagrees with the choice for the whole facet. */
  private static ScalarField wrong(ScalarField test, boolean isTaken) {
    return (x, y, z) -> {
      double truth = test.at(x, y, z);
      return Double.isNaN(truth) || (truth != 0) == isTaken ? 0 : 1;
    };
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

  /**
   * The sum of some facets' normals at each vertex of some others. The vertices' owners add them
   * up, so that the work does not grow with the mesh. Collective.
   */
  private Map<Integer, long[]> normalsAtVertices(int[] facets, int[] others) {
    IndexMap vertices = mesh.vertices();
    Int2ObjectMap<LongArrayList> terms = new Int2ObjectOpenHashMap<>();
    for (int k = 0; k < d * (facets.length + others.length); k++) {
      // The others add nothing, but get the sums too.
      boolean counts = k / d < facets.length;
      int facet = counts ? facets[k / d] : others[k / d - facets.length];
      double[] normal = counts ? Surface.outwardNormal(mesh, facet, geometry) : new double[3];
      long vertex = vertices.global(mesh.facetVertex(facet, k % d));
      LongArrayList list =
          terms.computeIfAbsent(vertices.ownerOf(vertex), rank -> new LongArrayList());
      list.add(vertex);
      Arrays.stream(normal).forEach(entry -> list.add(Math.round(UNIT * entry)));
    }
    Map<Integer, long[]> sums = new HashMap<>();
    for (long[] reply : exchangeSums(terms).values()) {
      for (int at = 0; at < reply.length; at += TERM) {
        sums.put(vertices.local(reply[at]), Arrays.copyOfRange(reply, at + 1, at + TERM));
      }
    }
    return sums;
  }

  /** Gets each term back with the sum for its vertex in place of its own normal. */
  private Int2ObjectMap<long[]> exchangeSums(Int2ObjectMap<LongArrayList> terms) {
    Int2ObjectMap<long[]> sent = new Int2ObjectOpenHashMap<>();
    terms.keySet().forEach(rank -> sent.put(rank, terms.get(rank).toLongArray()));
    Int2ObjectMap<long[]> received = mesh.communicator().exchangeLongs(sent);
    Map<Long, long[]> sums = new HashMap<>();
    for (long[] list : received.values()) {
      for (int k = 0; k < list.length; k++) {
        sums.computeIfAbsent(list[k - k % TERM], vertex -> new long[TERM])[k % TERM] += list[k];
      }
    }
    for (long[] list : received.values()) {
      for (int at = 0; at < list.length; at += TERM) {
        System.arraycopy(Objects.requireNonNull(sums.get(list[at])), 1, list, at + 1, TERM - 1);
      }
    }
    return mesh.communicator().exchangeLongs(received);
  }

  /**
   * Whether a facet touches the taken ones only across a corner. A test such as {@code y > 0.99}
   * reaches into those by its tolerance, and does not mean them.
   */
  private boolean isRoundACorner(int facet, Map<Integer, long[]> takenNormals) {
    double[] normal = Surface.outwardNormal(mesh, facet, geometry);
    boolean touches = false;
    for (int corner = 0; corner < d; corner++) {
      long[] sum = Objects.requireNonNull(takenNormals.get(mesh.facetVertex(facet, corner)));
      double[] other = Arrays.stream(sum).asDoubleStream().toArray();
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
