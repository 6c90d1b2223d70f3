package dev.solenoid.measure;

import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Vectors;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.PointTree;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.FacetPoint;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.Spaces;
import dev.solenoid.problem.Surface;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * Where the given velocity jumps: between two boundaries that disagree, as at a lid's corners or a
 * plug inlet's rim, or within one. The true stress there goes as one over the distance, so its
 * integrals have no finite value.
 *
 * <p>Boundaries are compared at their vertices, where even flat facets lie on the true surface. The
 * constructor is collective, and so are the methods that say so.
 */
public final class VelocityJumps {
  /** A smaller share of the boundaries' greatest speed is the misfit of a formula to its mesh. */
  private static final double LEAST = 0.05;

  /** A vertex that refinement puts on a flat facet lies within so many gaps of the round wall. */
  private static final double MOST_GAPS = 3;

  /** Values are taken this share of the way from a vertex to the middle of the facet. */
  private static final double INSET = 1e-9;

  /** A change that outlasts so many halvings of an edge is a jump. */
  private static final int HALVINGS = 30;

  /** The flow counts as near a jump within this share of the width of its passage. */
  private static final double NEAR = 0.2;

  /** How a set of facets meets the jumps. */
  enum Reach {
    NONE,
    /** It has both sides of each jump that it touches, and their forces cancel. */
    INSIDE,
    RIM
  }

  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final int d;

  /** 1 at the nodes with a jump. */
  private final long[] nodes;

  /** The facets that a jump runs through. */
  private final BitSet crossed = new BitSet();

  /** Those of all ranks, point by point. */
  private final double[] places;

  /** Collective. */
  public VelocityJumps(Discretisation discretisation) {
    spaces = discretisation.spaces();
    mesh = discretisation.mesh();
    d = mesh.dimension();
    List<Boundary> boundaries = discretisation.problem().boundaries();
    boolean anyMoves =
        boundaries.stream()
            .map(Boundary::condition)
            .anyMatch(
                given ->
                    given.type() == BoundaryCondition.Type.VELOCITY && !given.value().isEmpty());
    nodes = new long[anyMoves ? mesh.nodes().size() : 0];
    if (!anyMoves) {
      places = new double[0];
      return;
    }
    compareAtVertices(boundaries);
    mesh.nodes().reduceEverywhere(nodes, Reduction.MAX);
    places = gatherPlaces();
  }

  private void compareAtVertices(List<Boundary> boundaries) {
    double[] peaks = new double[boundaries.size()];
    // For each component the greatest value and minus the least; then the greatest peak, gap and
    // slope.
    double[][] ranges = new double[2 * d + 3][nodes.length];
    Arrays.stream(ranges).forEach(range -> Arrays.fill(range, Double.NEGATIVE_INFINITY));
    for (int b = 0; b < peaks.length; b++) {
      BoundaryCondition given = boundaries.get(b).condition();
      for (int facet :
          given.type() == BoundaryCondition.Type.VELOCITY
              ? boundaries.get(b).facets()
              : new int[0]) {

        double[] centre = Centres.ofFacet(mesh, facet);
        double[] middle = value(given, centre);
        peaks[b] = Math.max(peaks[b], length(middle));
        for (int corner = 0; corner < d; corner++) {
          double[] point = nearCorner(facet, corner);
          double[] velocity = value(given, point);
          int node = mesh.facetNode(facet, corner);
          double slope = distance(velocity, middle) / distance(point, centre);
          ranges[2 * d + 2][node] = Math.max(ranges[2 * d + 2][node], slope);
          for (int k = 0; k < 2 * d && velocity.length > 0; k++) {
            ranges[k][node] = Math.max(ranges[k][node], k < d ? velocity[k] : -velocity[k - d]);
          }
          peaks[b] = Math.max(peaks[b], length(velocity));
        }
      }
    }
    spaces.parts().max(peaks);
    for (int b = 0; b < peaks.length; b++) {
      for (int k = 0; k < d * boundaries.get(b).facets().length; k++) {
        int node = mesh.facetNode(boundaries.get(b).facets()[k / d], k % d);
        ranges[2 * d][node] = Math.max(ranges[2 * d][node], peaks[b]);
        ranges[2 * d + 1][node] =
            Math.max(ranges[2 * d + 1][node], mesh.gap(boundaries.get(b).facets()[k / d]));
      }
    }
    Arrays.stream(ranges).forEach(mesh.nodes()::maximiseEverywhere);
    for (int b = 0; b < peaks.length; b++) {
      for (int facet : boundaries.get(b).facets()) {
        for (int corner = 0; corner < d; corner++) {
          int node = mesh.facetNode(facet, corner);
          double allowed =
              LEAST * ranges[2 * d][node]
                  + MOST_GAPS * ranges[2 * d + 1][node] * Math.max(0, ranges[2 * d + 2][node]);
          nodes[node] |= misfit(facet, corner, ranges) > allowed ? 1 : 0;
        }
        searchEdges(boundaries.get(b).condition(), facet, LEAST * peaks[b]);
      }
    }
  }

  /** How far the velocities that are given at a corner are from meeting a facet's condition. */
  private double misfit(int facet, int corner, double[][] ranges) {
    int node = mesh.facetNode(facet, corner);
    if (ranges[0][node] == Double.NEGATIVE_INFINITY
        || spaces.type(facet) == BoundaryCondition.Type.TRACTION) {
      return 0;
    }
    double[] vector = new double[3];
    boolean isGiven = spaces.type(facet) == BoundaryCondition.Type.VELOCITY;
    for (int x = 0; x < d; x++) {
      vector[x] = isGiven ? ranges[x][node] + ranges[d + x][node] : ranges[x][node];
    }
    if (isGiven) {
      return length(vector);
    }
    double[] reference = new double[d - 1];
    Arrays.setAll(reference, a -> a + 1 == corner ? 1 : 0);
    CellGeometry geometry = new CellGeometry(d);
    int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
    double across =
        Vectors.dot(vector, new FacetPoint().moveTo(geometry, side, reference).normal());
    return spaces.type(facet) == BoundaryCondition.Type.SLIP
        ? mesh.gap(facet) > 0 ? 0 : Math.abs(across)
        : Math.sqrt(Math.max(0, Vectors.dot(vector, vector) - across * across));
  }

  private void searchEdges(BoundaryCondition given, int facet, double least) {
    if (given.type() != BoundaryCondition.Type.VELOCITY
        || given.value().stream().allMatch(ScalarField::isConstant)) {
      return;
    }
    for (int from = 0; from < d; from++) {
      for (int to = 0; to < from; to++) {
        if (jumpsBetween(given, nearCorner(facet, from), nearCorner(facet, to), least)) {
          crossed.set(facet);
        }
      }
    }
  }

  private boolean jumpsBetween(BoundaryCondition given, double[] from, double[] to, double least) {
    double[][] ends = {from, to};
    double[][] values = {value(given, from), value(given, to)};
    for (int halving = 0; halving < HALVINGS; halving++) {
      if (!(distance(values[0], values[1]) > least)) {
        return false;
      }
      double[] middle = new double[3];
      Arrays.setAll(middle, x -> (ends[0][x] + ends[1][x]) / 2);
      double[] value = value(given, middle);
      int replaced = distance(values[0], value) > distance(value, values[1]) ? 1 : 0;
      ends[replaced] = middle;
      values[replaced] = value;
    }
    return true;
  }

  private double[] nearCorner(int facet, int corner) {
    double[] point = Centres.ofFacet(mesh, facet);
    for (int x = 0; x < d; x++) {
      double vertex = mesh.coordinate(mesh.facetVertex(facet, corner), x);
      point[x] = vertex + INSET * (point[x] - vertex);
    }
    return point;
  }

  /** Zero for an inflow, as at its rim. Empty where a formula has no value, as it need not here. */
  private double[] value(BoundaryCondition given, double[] point) {
    double[] velocity = new double[3];
    for (int x = 0; x < given.value().size(); x++) {
      velocity[x] = given.value().get(x).unchecked().at(point);
    }
    return Double.isFinite(length(velocity)) ? velocity : new double[0];
  }

  private static double length(double[] vector) {
    return vector.length == 0 ? 0 : Math.sqrt(Vectors.dot(vector, vector));
  }

  private static double distance(double[] one, double[] other) {
    double square = 0;
    for (int x = 0; x < Math.min(one.length, other.length); x++) {
      square += (one[x] - other[x]) * (one[x] - other[x]);
    }
    return Math.sqrt(square);
  }

  /** Sorted, so that they do not depend on the ranks. */
  private double[] gatherPlaces() {
    DoubleArrayList own = new DoubleArrayList();
    for (int facet : mesh.sides()) {
      for (int corner = 0; corner < d; corner++) {
        for (int x = 0; x < d && nodes[mesh.facetNode(facet, corner)] != 0; x++) {
          own.add(mesh.coordinate(mesh.facetVertex(facet, corner), x));
        }
      }
      if (crossed.get(facet)) {
        own.addElements(own.size(), Centres.ofFacet(mesh, facet), 0, d);
      }
    }
    SortedSet<double[]> all = new TreeSet<>(Arrays::compare);
    Communicator communicator = mesh.communicator();
    if (communicator.sum((long) own.size()) == 0) {
      return new double[0];
    }
    for (double[] received :
        communicator.exchangeDoubles(Int2ObjectMaps.singleton(0, own.toDoubleArray())).values()) {
      for (int at = 0; at < received.length; at += d) {
        all.add(Arrays.copyOfRange(received, at, at + d));
      }
    }
    return communicator.broadcast(all.stream().flatMapToDouble(Arrays::stream).toArray(), 0);
  }

  public boolean exist() {
    return places.length > 0;
  }

  /** One of them, in words. */
  String place() {
    return Wording.point(d, Arrays.copyOf(places, d));
  }

  /** This rank's cells that touch a jump or lie near one. Collective. */
  BitSet nearCells() {
    BitSet near = new BitSet();
    if (!exist()) {
      return near;
    }
    long[] touched = nodes.clone();
    crossed.stream()
        .forEach(
            facet -> IntStream.range(0, d).forEach(c -> touched[mesh.facetNode(facet, c)] = 1));
    mesh.nodes().reduceEverywhere(touched, Reduction.MAX);
    double[] areas = new double[mesh.componentCount()];
    FacetFrame frame = new FacetFrame(d);
    for (int facet : mesh.sides()) {
      areas[spaces.parts().ofFacet(facet)] += MeshGeometry.frame(mesh, facet, frame).measure();
    }
    spaces.parts().sum(areas);
    PointTree tree = new PointTree(d, places);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int part = mesh.component(cell);
      double radius = NEAR * 2 * d * spaces.parts().volume(part) / areas[part];
      boolean isNear = tree.nearest(Arrays.copyOf(Centres.ofCell(mesh, cell), d), radius) >= 0;
      for (int corner = 0; corner <= d; corner++) {
        isNear |= touched[mesh.cellNode(cell, corner)] != 0;
      }
      near.set(cell, isNear);
    }
    return near;
  }

  /** For each named set of this rank's exterior facets. Collective. */
  Map<String, Reach> reach(Map<String, int[]> groups) {
    if (!exist()) {
      return Map.of();
    }
    // A ridge has two facets. One adds the ridge's mark and the other takes it away again.
    IndexMap ridges = Surface.ridges(mesh);
    long[] first = new long[ridges.size()];
    Arrays.fill(first, Long.MAX_VALUE);
    for (int facet : mesh.sides()) {
      for (int corner = 0; corner < d && spaces.type(mesh.facetOf(facet)) != null; corner++) {
        int ridge = Surface.ridge(mesh, facet, corner);
        first[ridge] = Math.min(first[ridge], mesh.facets().global(facet));
      }
    }
    ridges.reduceEverywhere(first, Reduction.MIN);
    long[] sums = new long[2 * groups.size()];
    int at = 0;
    for (int[] facets : groups.values()) {
      for (int facet : facets) {
        sums[at] += crossed.get(facet) ? 1 : 0;
        for (int corner = 0; corner < d; corner++) {
          if (mesh.facetOf(facet) == facet && jumpsAlongRidge(facet, corner)) {
            int ridge = Surface.ridge(mesh, facet, corner);
            long mark = HashCommon.mix(ridges.global(ridge) + 1) >>> Integer.SIZE;
            sums[at]++;
            sums[at + 1] += first[ridge] == mesh.facets().global(facet) ? mark : -mark;
          }
        }
      }
      at += 2;
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    Map<String, Reach> reach = new LinkedHashMap<>();
    for (String name : groups.keySet()) {
      int own = 2 * reach.size();
      reach.put(name, sums[own] == 0 ? Reach.NONE : sums[own + 1] == 0 ? Reach.INSIDE : Reach.RIM);
    }
    return reach;
  }

  private boolean jumpsAlongRidge(int facet, int opposite) {
    return IntStream.range(0, d)
        .allMatch(corner -> corner == opposite || nodes[mesh.facetNode(facet, corner)] != 0);
  }
}
