package dev.solenoid.measure;

import dev.solenoid.locate.Locations;
import java.util.List;
import java.util.Map;

/**
 * What is measured of a flow on any mesh, so that two flows can be compared.
 *
 * @param streamFunction whether its range is wanted
 */
public record Survey(double[] torqueAbout, List<double[]> probes, boolean streamFunction) {
  /** Collective. */
  public Measurement measure(Solution flow, Map<String, int[]> groups) {
    Measurement measured = Measurement.of(flow, groups, torqueAbout);
    if (!probes.isEmpty()) {
      measured.addProbes(flow, Locations.of(flow.discretisation().mesh(), probes));
    }
    if (streamFunction) {
      measured.addStreamFunction(flow);
    }
    return measured;
  }
}
