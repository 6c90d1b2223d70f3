package dev.solenoid.stokes;

import dev.solenoid.assembly.MeshGeometry;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import java.util.Optional;

/** Finds the cell of a point. On a facet it picks the same cell on any number of ranks. */
public final class PointLocator {
  /** How far outside a cell a point still counts as in it, in barycentric coordinates. */
  private static final double SLACK = 1e-8;

  private PointLocator() {}

  /** A local cell, and a point in its reference coordinates. */
  record Place(int cell, long key, double[] reference) {}

  /** Collective. */
  public static boolean contains(DistributedMesh mesh, double[] point) {
    return mesh.communicator().max(locate(mesh, point).isPresent() ? 1L : 0L) == 1;
  }

  /** The place on the one rank that has the chosen cell, and nothing on the others. Collective. */
  static Optional<Place> locate(DistributedMesh mesh, double[] point) {
    Optional<Place> own = locateHere(mesh, point);
    long least = mesh.communicator().min(own.map(Place::key).orElse(Long.MAX_VALUE).longValue());
    return own.filter(place -> place.key() == least);
  }

  /** Of this rank's cells that hold the point, the one with the least key. */
  static Optional<Place> locateHere(DistributedMesh mesh, double[] point) {
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    Place found = null;
    long key = Long.MAX_VALUE;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      if (isNear(mesh, cell, point) && mesh.cellKey(cell) < key) {
        MeshGeometry.place(mesh, cell, geometry).updateMap();
        double[] reference = geometry.toReference(point);
        if (isInside(reference)) {
          found = new Place(cell, mesh.cellKey(cell), reference);
          key = mesh.cellKey(cell);
        }
      }
    }
    return Optional.ofNullable(found);
  }

  private static boolean isNear(DistributedMesh mesh, int cell, double[] point) {
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int corner = 0; corner <= mesh.dimension(); corner++) {
        double coordinate = mesh.coordinate(mesh.cellVertex(cell, corner), axis);
        low = Math.min(low, coordinate);
        high = Math.max(high, coordinate);
      }
      double margin = 4 * SLACK * (high - low);
      if (point[axis] < low - margin || point[axis] > high + margin) {
        return false;
      }
    }
    return true;
  }

  private static boolean isInside(double[] reference) {
    double rest = 1;
    for (double coordinate : reference) {
      if (!(coordinate >= -SLACK)) {
        return false;
      }
      rest -= coordinate;
    }
    return rest >= -SLACK;
  }
}
