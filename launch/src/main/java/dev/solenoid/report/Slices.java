package dev.solenoid.report;

import static dev.solenoid.mesh.Triples.cross;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.length;
import static dev.solenoid.mesh.Triples.middle;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.plus;
import static dev.solenoid.mesh.Triples.times;
import static dev.solenoid.mesh.Triples.unit;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.field.CellPoint;
import dev.solenoid.field.CellValues;
import dev.solenoid.locate.CellHull;
import dev.solenoid.locate.Plane;
import dev.solenoid.measure.Solution;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.mesh.Triples;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.report.View.Axis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses what the pictures show: the whole of a 2D mesh, or slices of a 3D one. All is collective.
 */
final class Slices {
  /** A plane through the middle serves if it has this share of the greatest speed. */
  private static final double FAST = 0.97;

  /**
   * Of the cells with this share, which the solver's error might rank either way, the most central
   * counts as the fastest.
   */
  private static final double FASTEST = 0.99;

  /**
   * A slice keeps this share of the mesh's extent from its ends, so that one on a wall shows the
   * fluid.
   */
  private static final double INSIDE = 1e-6;

  private final DistributedMesh mesh;
  private final Communicator communicator;
  private final CellHull hull;

  /** The corners of the boundary's facets, and points on its bulges. */
  private final List<double[]> outline = new ArrayList<>();

  private Slices(DistributedMesh mesh) {
    this.mesh = mesh;
    communicator = mesh.communicator();
    hull = new CellHull(mesh);
    int d = mesh.dimension();
    LagrangeShape lattice =
        new LagrangeShape(d - 1, 2 * mesh.curvature().shape().degree() * (d == 2 ? 2 : 1));
    CellGeometry geometry = new CellGeometry(d);
    MapPoint map = new MapPoint();
    for (int facet : mesh.sides()) {
      int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
      for (int corner = 0; corner < d; corner++) {
        outline.add(geometry.facet(side).corner(corner).clone());
      }
      for (int node = 0; geometry.isCurved() && node < lattice.size(); node++) {
        outline.add(
            map.moveTo(geometry, ReferenceElement.onFacet(side, lattice.point(node)))
                .place()
                .clone());
      }
    }
  }

  /** Those that the case names, or else one across each axis through the fastest flow. */
  static List<View> of(Solution flow, Map<String, Plane> named) {
    Slices slices = new Slices(flow.discretisation().mesh());
    if (slices.mesh.dimension() == 2) {
      return List.of(View.fit("", slices.whole(0), slices.whole(1), new Axis(2, 0, 0, 1)));
    }
    if (!named.isEmpty()) {
      return named.entrySet().stream()
          .map(each -> slices.view(each.getKey(), each.getValue()))
          .toList();
    }
    double[] point = slices.throughTheFastest(flow);
    return IntStream.of(2, 1, 0)
        .mapToObj(axis -> slices.view("", Plane.across(axis, point)))
        .toList();
  }

  /**
   * On each axis the middle of the mesh, where symmetric flows have their planes; but the fastest
   * point's coordinate if that misses the fast flow.
   */
  private double[] throughTheFastest(Solution flow) {
    double[] middle =
        IntStream.range(0, 3)
            .mapToObj(this::whole)
            .mapToDouble(axis -> (axis.low() + axis.high()) / 2)
            .toArray();
    CellValues values = new CellValues(flow.discretisation(), flow.fields());
    SimplexBasis basis = flow.discretisation().spaces().reference().basis();
    CellPoint centroid = CellPoint.of(mesh, basis, new double[] {0.25, 0.25, 0.25});
    double[] speeds = new double[mesh.cellCount()];
    for (int cell = 0; cell < speeds.length; cell++) {
      values.moveTo(cell);
      speeds[cell] = length(values.velocity(centroid));
    }
    double greatest = communicator.max(Arrays.stream(speeds).max().orElse(0));
    double[] onMiddle = new double[3];
    double[] fastest = new double[3];
    double nearest = Double.POSITIVE_INFINITY;
    for (int cell = 0; cell < speeds.length; cell++) {
      for (int x = 0; x < 3 && speeds[cell] >= greatest / 2; x++) {
        double[] crossing = onMiddle[x] < FAST * greatest ? crossing(cell, x, middle[x]) : null;
        if (crossing != null) {
          values.moveTo(cell);
          onMiddle[x] = length(values.velocity(CellPoint.of(mesh, basis, crossing)));
        }
      }
      if (speeds[cell] >= FASTEST * greatest) {
        // The weights tell mirror images apart.
        double[] arm = minus(centre(cell), middle);
        double apart = length(arm) + dot(arm, new double[] {1e-3, 1.7e-3, 2.9e-3});
        fastest = apart < nearest ? centre(cell) : fastest;
        nearest = Math.min(nearest, apart);
      }
    }
    communicator.allReduce(onMiddle, 3, Reduction.MAX);
    boolean hasIt = nearest == communicator.min(nearest);
    double[] found =
        communicator.broadcast(fastest, (int) communicator.max(hasIt ? communicator.rank() : 0L));
    return IntStream.range(0, 3)
        .mapToDouble(x -> onMiddle[x] >= FAST * greatest ? middle[x] : found[x])
        .toArray();
  }

  /**
   * The reference coordinates of a point within a cell that has a coordinate at a level, or null if
   * none has.
   */
  private double @Nullable [] crossing(int cell, int axis, double level) {
    double[] weights = new double[4];
    for (int below = 0; below < 4; below++) {
      for (int above = 0; above < 4; above++) {
        double low = mesh.coordinate(mesh.cellVertex(cell, below), axis);
        double high = mesh.coordinate(mesh.cellVertex(cell, above), axis);
        if (low <= level && level < high) {
          weights[below] += (high - level) / (high - low);
          weights[above] += (level - low) / (high - low);
        }
      }
    }
    double sum = weights[0] + weights[1] + weights[2] + weights[3];
    return sum == 0 ? null : times(1 / sum, Arrays.copyOfRange(weights, 1, 4));
  }

  private double[] centre(int cell) {
    double[] centre = new double[3];
    for (int k = 0; k < 12; k++) {
      centre[k % 3] += mesh.coordinate(mesh.cellVertex(cell, k / 3), k % 3) / 4;
    }
    return centre;
  }

  /** Upward is the last coordinate axis that is nearest to lying in the plane. */
  private View view(String name, Plane plane) {
    double[] normal = plane.normal();
    int upright = 2;
    for (int x = 1; x >= 0; x--) {
      upright = Math.abs(normal[x]) < Math.abs(normal[upright]) ? x : upright;
    }
    double[] up = unit(plus(Triples.axis(upright), -normal[upright], normal));
    int[] cut =
        IntStream.range(0, mesh.cellCount()).filter(cell -> plane.cuts(mesh, cell)).toArray();
    Axis depth = spanning(axis(5, normal, plane.point()));
    double extent = depth.high() - depth.low();
    double level =
        Math.max(
            depth.low() + INSIDE * extent,
            Math.min(depth.high() - INSIDE * extent, depth.of(plane.point())));
    return View.fit(
        name,
        cropped(axis(3, unit(cross(up, normal)), plane.point()), cut),
        cropped(axis(4, up, plane.point()), cut),
        depth.between(level - extent / 2, level + extent / 2));
  }

  /**
   * A coordinate if it lies along the direction. Else it counts from a point, and mostly with the
   * coordinates.
   */
  private static Axis axis(int index, double[] direction, double[] from) {
    int most = 0;
    for (int x = 1; x < 3; x++) {
      most = Math.abs(direction[x]) > Math.abs(direction[most]) ? x : most;
    }
    double[] forward = times(Math.signum(direction[most]), direction);
    return Arrays.stream(direction).filter(x -> x != 0).count() == 1
        ? new Axis(most, 0, 0, 1)
        : new Axis(index, 0, 0, 1, forward, dot(forward, from));
  }

  private Axis whole(int coordinate) {
    return spanning(new Axis(coordinate, 0, 0, 1));
  }

  private Axis spanning(Axis axis) {
    DoubleSummaryStatistics range = outline.stream().mapToDouble(axis::of).summaryStatistics();
    return axis.between(communicator.min(range.getMin()), communicator.max(range.getMax()));
  }

  /** The mesh's range, as far as some cells reach. */
  private Axis cropped(Axis axis, int[] cells) {
    Axis whole = spanning(axis);
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int cell : cells) {
      hull.moveTo(cell);
      low = Math.min(low, axis.bound(hull, false));
      high = Math.max(high, axis.bound(hull, true));
    }
    low = Math.max(whole.low(), communicator.min(low));
    high = Math.min(whole.high(), communicator.max(high));
    return low < high ? axis.between(low, high) : whole;
  }
}
