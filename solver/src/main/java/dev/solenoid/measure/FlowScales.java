package dev.solenoid.measure;

import dev.solenoid.assembly.Unknowns;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.field.Fields;
import dev.solenoid.flow.Balance;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Parts;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;

/**
 * The typical sizes of a flow.
 *
 * @param speed the root mean square, on the fastest connected part
 * @param pressure that of the pressure about its level
 * @param viscous the viscous stress that has the flow's dissipation
 * @param levels each part's mean pressure, without the hydrostatics
 */
record FlowScales(double speed, double pressure, double viscous, double[] levels) {
  double stress() {
    return Math.max(pressure, viscous);
  }

  /** Collective. */
  static FlowScales of(Discretisation discretisation, Fields fields, double dissipation) {
    Spaces spaces = discretisation.spaces();
    DistributedMesh mesh = spaces.mesh();
    Parts parts = spaces.parts();
    Unknowns unknowns = fields.state().unknowns();
    int modes = spaces.layout().pressureModes();
    double[] levels = new double[parts.count()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int part = mesh.component(cell);
      levels[part] +=
          parts.cellVolume(cell) / parts.volume(part) * unknowns.pressures()[cell * modes];
    }
    parts.sum(levels);
    // The volume, and the integrals of the squared pressure and of one over the viscosity.
    double[] sums = new double[3];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double volume = parts.cellVolume(cell);
      for (int i = 0; i < modes; i++) {
        double mode =
            unknowns.pressures()[cell * modes + i] - (i == 0 ? levels[mesh.component(cell)] : 0);
        sums[1] += volume * mode * mode;
      }
      sums[0] += volume;
      sums[2] += volume / discretisation.physics().viscosity()[cell];
    }
    parts.sum(sums);
    return new FlowScales(
        Arrays.stream(Balance.meanSpeeds(spaces, unknowns.facets())).max().orElse(0),
        Math.sqrt(sums[1] / sums[0]),
        Math.sqrt(dissipation / sums[2]),
        levels);
  }
}
