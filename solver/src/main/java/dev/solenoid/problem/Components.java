package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.Wording;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;

/** Tells the user which connected part of a mesh is meant. */
public final class Components {
  private Components() {}

  /** The subject of a sentence. Collective. */
  static String name(DistributedMesh mesh, int component) {
    if (mesh.componentCount() == 1) {
      return "the flow";
    }
    return "the flow in the separate part of the mesh around "
        + Wording.point(mesh.dimension(), centre(mesh, component));
  }

  /** The middle of the bounding box. Collective. */
  public static double[] centre(DistributedMesh mesh, int component) {
    double[] reach = new double[6];
    Arrays.fill(reach, Double.NEGATIVE_INFINITY);
    int d = mesh.dimension();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int corner = 0; corner <= d && mesh.component(cell) == component; corner++) {
        for (int x = 0; x < d; x++) {
          double coordinate = mesh.coordinate(mesh.cellVertex(cell, corner), x);
          reach[x] = Math.max(reach[x], coordinate);
          reach[3 + x] = Math.max(reach[3 + x], -coordinate);
        }
      }
    }
    mesh.communicator().allReduce(reach, reach.length, Reduction.MAX);
    double[] centre = new double[3];
    Arrays.setAll(centre, x -> x < d ? (reach[x] - reach[3 + x]) / 2 : 0);
    return centre;
  }
}
