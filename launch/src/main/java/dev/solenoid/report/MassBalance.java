package dev.solenoid.report;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.measure.Solution;

/** What enters and leaves the domain. Summed by facet, since named boundaries may overlap. */
record MassBalance(double in, double out) {
  /** Collective. */
  static MassBalance of(Solution solution) {
    DistributedMesh mesh = solution.discretisation().mesh();
    double in = 0;
    double out = 0;
    for (double flux : solution.sideFluxes()) {
      in += Math.max(0, -flux);
      out += Math.max(0, flux);
    }
    return new MassBalance(mesh.communicator().sum(in), mesh.communicator().sum(out));
  }
}
