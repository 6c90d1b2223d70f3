package dev.solenoid.casefile;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.locate.Locations;
import dev.solenoid.output.FieldFormat;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The {@code [output]} table.
 *
 * @param origin where the probes were written
 * @param every the time between fields; zero for none but the last
 */
public record Output(
    List<double[]> probes,
    Origin origin,
    Gauges gauges,
    SliceTable slices,
    boolean fields,
    FieldFormat format,
    boolean report,
    double every) {
  private static final int MOST_FAULTS = 10;

  /**
   * Finds the probes, and checks the other points against the mesh. The result is of use only if no
   * fault was added. Collective.
   */
  public Locations locateProbes(DistributedMesh mesh, FaultList faults) {
    int d = mesh.dimension();
    gauges.check(d, faults);
    slices.check(mesh, faults);
    Locations locations =
        Locations.of(
            mesh, probes.stream().map(point -> point.length == d ? point : new double[d]).toList());
    int[] faulty =
        IntStream.range(0, probes.size())
            .filter(i -> probes.get(i).length != d || !locations.isFound(i))
            .toArray();
    for (int i : Arrays.copyOf(faulty, Math.min(faulty.length, MOST_FAULTS))) {
      double[] point = probes.get(i);
      String probe = "output.probes[" + i + "] = " + Wording.point(point.length, point);
      faults.add(
          origin,
          point.length != d
              ? "%s needs %s entries, as the mesh is %sD.".formatted(probe, d, d)
              : "%s lies outside the mesh, by %s. Move or remove it."
                  .formatted(probe, Wording.number(locations.distance(i))));
    }
    if (faulty.length > MOST_FAULTS) {
      faults.add(
          origin,
          "output.probes has "
              + Wording.count(faulty.length - MOST_FAULTS, "more such fault")
              + ".");
    }
    return locations;
  }
}
