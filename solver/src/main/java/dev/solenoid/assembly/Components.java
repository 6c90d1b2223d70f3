package dev.solenoid.assembly;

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
      for (int k = 0; k < d * (d + 1) && mesh.component(cell) == component; k++) {
        double coordinate = mesh.coordinate(mesh.cellVertex(cell, k / d), k % d);
        reach[k % d] = Math.max(reach[k % d], coordinate);
        reach[3 + k % d] = Math.max(reach[3 + k % d], -coordinate);
      }
    }
    mesh.communicator().allReduce(reach, reach.length, Reduction.MAX);
    double[] centre = new double[3];
    Arrays.setAll(centre, x -> x < d ? (reach[x] - reach[3 + x]) / 2 : 0);
    return centre;
  }
}
