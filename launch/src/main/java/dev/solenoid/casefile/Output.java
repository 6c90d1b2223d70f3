package dev.solenoid.casefile;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.stokes.PointLocator;
import java.util.List;

/**
 * The {@code [output]} table.
 *
 * @param origin where the probes were written
 */
public record Output(List<double[]> probes, Origin origin, boolean fields, boolean report) {
  /** Adds a fault for each probe that is no point of the mesh. Collective. */
  public void checkProbes(DistributedMesh mesh, FaultList faults) {
    for (int i = 0; i < probes.size(); i++) {
      double[] point = probes.get(i);
      String probe = "output.probes[" + i + "] = " + Wording.point(point.length, point);
      if (point.length != mesh.dimension()) {
        faults.add(
            origin,
            "%s needs %s entries, as the mesh is %sD."
                .formatted(probe, mesh.dimension(), mesh.dimension()));
      } else if (!PointLocator.contains(mesh, point)) {
        faults.add(origin, probe + " lies outside the mesh. Move or remove it.");
      }
    }
  }
}
