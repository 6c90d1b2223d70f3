package dev.solenoid.locate;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.mesh.Triples;
import java.util.stream.IntStream;

/** A plane through a point. Both vectors have three entries, and the normal has length 1. */
public record Plane(double[] point, double[] normal) {
  /** A corner is on the plane within this share of its cell. */
  private static final double TOUCH = 1e-6;

  /** The plane across a coordinate axis. */
  public static Plane across(int axis, double[] point) {
    return new Plane(point, Triples.axis(axis));
  }

  /** Whether it passes through a tetrahedron, or along one of its faces. */
  public boolean cuts(DistributedMesh mesh, int cell) {
    double[] heights = new double[4];
    double farthest = 0;
    for (int corner = 0; corner < 4; corner++) {
      for (int x = 0; x < 3; x++) {
        heights[corner] +=
            normal[x] * (mesh.coordinate(mesh.cellVertex(cell, corner), x) - point[x]);
      }
      farthest = Math.max(farthest, Math.abs(heights[corner]));
    }
    int above = 0;
    int below = 0;
    for (double height : heights) {
      above += height > TOUCH * farthest ? 1 : 0;
      below += height < -TOUCH * farthest ? 1 : 0;
    }
    return above * below > 0 || above + below == 1;
  }

  /** Whether it cuts any cell of a 3D mesh. Collective. */
  public boolean cuts(DistributedMesh mesh) {
    return mesh.communicator()
            .max(IntStream.range(0, mesh.cellCount()).anyMatch(cell -> cuts(mesh, cell)) ? 1L : 0L)
        > 0;
  }
}
