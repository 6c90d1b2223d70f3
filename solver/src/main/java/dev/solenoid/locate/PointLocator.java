package dev.solenoid.locate;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.mesh.BoxTree;
import dev.solenoid.mesh.Triples;
import dev.solenoid.problem.MeshGeometry;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Searches one rank's cells for points. For one thread at a time; not collective. */
public final class PointLocator {
  /** How far outside a cell a point still counts as in it, in barycentric coordinates. */
  private static final double SLACK = 1e-8;

  /** A point this far in is out of the slack of any neighbour. */
  private static final double DEEP = 1e-3;

  /** Lets facets that are equally near all be seen, in spite of round-off. */
  private static final double TIE = 1 + 1e-6;

  private final DistributedMesh mesh;
  private final int d;
  private final int[] exterior;
  private final BoxTree cells;
  private final BoxTree facets;
  private final CellGeometry geometry;
  private final CellHull hull;
  private final FacetFrame frame;
  private final InverseMap inverse = new InverseMap();
  private @Nullable Place best;

  public PointLocator(DistributedMesh mesh) {
    this.mesh = mesh;
    d = mesh.dimension();
    exterior = mesh.sides();
    geometry = new CellGeometry(d);
    frame = new FacetFrame(d);
    hull = new CellHull(mesh);
    cells = new BoxTree(d, mesh.cellCount(), cell -> box(cell, -1, 4 * SLACK));
    facets = new BoxTree(d, exterior.length, i -> boxOfFacet(exterior[i]));
  }

  private double[] boxOfFacet(int facet) {
    int cell = mesh.facetCell(facet, 0);
    return box(cell, MeshGeometry.sideOf(mesh, cell, facet), SLACK);
  }

  /**
   * The box round a cell, less one of its corners if it is straight.
   *
   * @param margin how much it is widened, as a share of its sides
   */
  private double[] box(int cell, int leftOut, double margin) {
    boolean curved = mesh.curvature().isCurved(cell);
    if (curved) {
      hull.moveTo(cell);
    }
    double[] box = new double[2 * d];
    for (int axis = 0; axis < d; axis++) {
      double low = curved ? hull.low(axis) : Double.POSITIVE_INFINITY;
      double high = curved ? hull.high(axis) : Double.NEGATIVE_INFINITY;
      for (int corner = 0; corner <= d; corner++) {
        if (corner != leftOut) {
          low = Math.min(low, mesh.coordinate(mesh.cellVertex(cell, corner), axis));
          high = Math.max(high, mesh.coordinate(mesh.cellVertex(cell, corner), axis));
        }
      }
      box[axis] = low - margin * (high - low);
      box[d + axis] = high + margin * (high - low);
    }
    return box;
  }

  /** The best place in a cell that holds the point, or null. */
  public @Nullable Place inside(double[] point) {
    best = null;
    if (isFinite(point)) {
      cells.search(point, 0, cell -> tryCell(cell, point));
    }
    return best;
  }

  /** The best place on an exterior facet, however far it is; null if there is none. */
  public @Nullable Place onBoundary(double[] point) {
    best = null;
    double[] padded = Arrays.copyOf(point, 3);
    if (isFinite(point)) {
      facets.search(point, Double.POSITIVE_INFINITY, i -> tryFacet(exterior[i], padded));
    }
    return best;
  }

  private double tryCell(int cell, double[] point) {
    if (best == null || mesh.cellKey(cell) < best.key()) {
      MeshGeometry.place(mesh, cell, geometry).updateMap();
      double[] reference =
          geometry.isCurved() ? inCurvedCell(cell, point) : geometry.toReference(point);
      if (reference == null) {
        return 0;
      }
      double depth = InverseMap.depth(reference);
      if (depth >= -SLACK) {
        best = new Place(cell, reference, 0, Place.IN_A_CELL, mesh.cellKey(cell));
        // No other cell can hold the point then, unless separate parts overlap.
        return depth > DEEP && mesh.componentCount() == 1 ? BoxTree.STOP : 0;
      }
    }
    return 0;
  }

  private double @Nullable [] inCurvedCell(int cell, double[] point) {
    // Most cells whose box holds the point are ruled out more cheaply than by Newton's method.
    double[] weights = ReferenceElement.barycentric(geometry.toReference(point));
    if (Arrays.stream(weights).anyMatch(weight -> weight < 0)) {
      hull.moveTo(cell);
      for (int corner = 0; corner <= d; corner++) {
        if (weights[corner] + hull.overhang(corner) < -DEEP) {
          return null;
        }
      }
    }
    return inverse.toReference(geometry, point);
  }

  private double tryFacet(int facet, double[] point) {
    int cell = mesh.facetCell(facet, 0);
    double[] nearest = MeshGeometry.frame(mesh, facet, frame).nearest(point);
    double[] reference = null;
    if (mesh.curvature().isCurved(cell)) {
      reference =
          inverse.nearestOnFacet(
              geometry, MeshGeometry.placeAtFacet(mesh, facet, geometry), point, nearest);
    }
    double distance = Triples.distance(nearest, point);
    Place chosen = best;
    if (chosen == null || distance <= chosen.distance()) {
      double size = 0;
      for (int corner = 0; corner < d; corner++) {
        size =
            Math.max(size, Triples.distance(frame.corner(corner), frame.corner((corner + 1) % d)));
      }
      Place place =
          new Place(
              cell,
              reference == null ? toReference(cell, nearest) : reference,
              distance,
              size * mesh.coarseness(cell),
              mesh.cellKey(cell));
      chosen = chosen == null || place.isBetterThan(chosen) ? place : chosen;
    }
    best = chosen;
    return TIE * chosen.distance() * chosen.distance();
  }

  private double[] toReference(int cell, double[] point) {
    MeshGeometry.place(mesh, cell, geometry).updateMap();
    return geometry.toReference(point);
  }

  private static boolean isFinite(double[] point) {
    double sum = 0;
    for (double coordinate : point) {
      sum += coordinate * coordinate;
    }
    return Double.isFinite(sum);
  }
}
