package dev.solenoid.locate;

import dev.solenoid.distributed.DistributedMesh;
import java.util.stream.IntStream;

/** A plane through a point. Both vectors have three entries, and the normal has length 1. */
public record Plane(double[] point, double[] normal) {
  /** A plane on a mesh's outermost facets touches it within this share of a cell. */
  private static final double TOUCH = 1e-6;

  /** The plane across a coordinate axis. */
  public static Plane across(int axis, double[] point) {
    double[] normal = new double[3];
    normal[axis] = 1;
    return new Plane(point, normal);
  }

  /** Whether it passes through a tetrahedron's corners, or between them. */
  public boolean cuts(DistributedMesh mesh, int cell) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int corner = 0; corner < 4; corner++) {
      double height = 0;
      for (int x = 0; x < 3; x++) {
        height += normal[x] * (mesh.coordinate(mesh.cellVertex(cell, corner), x) - point[x]);
      }
      low = height < low ? height : low;
      high = height > high ? height : high;
    }
    return low <= TOUCH * (high - low) && -high <= TOUCH * (high - low);
  }

  /** Whether it cuts any cell of a 3D mesh. Collective. */
  public boolean cuts(DistributedMesh mesh) {
    return mesh.communicator()
            .max(IntStream.range(0, mesh.cellCount()).anyMatch(cell -> cuts(mesh, cell)) ? 1L : 0L)
        > 0;
  }
}
