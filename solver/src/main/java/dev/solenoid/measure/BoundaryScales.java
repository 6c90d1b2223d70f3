package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.flow.Balance;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.MeshGeometry;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The sizes from which the errors of a boundary's figures follow.
 *
 * @param load the length of the force, less that of the hydrostatics and of the pressure's level
 * @param arm the root mean square distance from the point that torques are about
 * @param meanError the error in the stress that its cells suggest, as a mean by area
 * @param peakError the greatest such error
 * @param openFacets how many of its facets leave the flow rate free
 */
record BoundaryScales(
    double load, double arm, double meanError, double peakError, long openFacets) {
  private static final int AREA = 0;
  private static final int ARM = 1;
  private static final int ERROR = 2;
  private static final int OPEN = 3;
  private static final int FORCE = 4;
  private static final int SUMS = 7;

  /** For each named set of this rank's facets, which count as flat. Collective. */
  static Map<String, BoundaryScales> of(Solution flow, Map<String, int[]> groups, double[] about) {
    DistributedMesh mesh = flow.discretisation().mesh();
    MeshError error = flow.meshError();
    int d = mesh.dimension();
    CellGeometry geometry = new CellGeometry(d);
    double[] sums = new double[SUMS * groups.size()];
    double[] peaks = new double[groups.size()];
    int group = 0;
    for (int[] facets : groups.values()) {
      int at = SUMS * group;
      for (int facet : facets) {
        int cell = mesh.facetCell(facet, 0);
        int side = flow.tractions().sides().at(facet);
        int number = MeshGeometry.placeAtFacet(mesh, facet, geometry);
        FacetFrame frame = geometry.facet(number);
        double level = geometry.outward(number) * flow.scales().levels()[mesh.component(cell)];
        for (int x = 0; x < d; x++) {
          double traction = (flow.tractions().mean(side, 0) - level) * frame.normal()[x];
          for (int t = 0; t < d - 1; t++) {
            traction += flow.tractions().mean(side, 1 + t) * frame.tangent(t)[x];
          }
          sums[at + FORCE + x] += frame.measure() * traction;
          for (int corner = 0; corner < d; corner++) {
            double arm = frame.corner(corner)[x] - (x < about.length ? about[x] : 0);
            sums[at + ARM] += frame.measure() / d * arm * arm;
          }
        }
        sums[at + AREA] += frame.measure();
        // A periodic facet has no condition.
        BoundaryCondition.Type type = flow.discretisation().spaces().type(mesh.facetOf(facet));
        sums[at + OPEN] += type == null || !type.fixesNormal() ? 1 : 0;
        sums[at + ERROR] += frame.measure() * error.stress(cell);
        peaks[group] = Math.max(peaks[group], error.stress(cell));
      }
      group++;
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    mesh.communicator().allReduce(peaks, peaks.length, Reduction.MAX);
    Map<String, BoundaryScales> scales = new LinkedHashMap<>();
    for (String name : groups.keySet()) {
      int at = SUMS * scales.size();
      scales.put(
          name,
          new BoundaryScales(
              Arrays.stream(sums, at + FORCE, at + SUMS).reduce(0, Math::hypot),
              Math.sqrt(Balance.ratio(sums[at + ARM], sums[at + AREA])),
              Balance.ratio(sums[at + ERROR], sums[at + AREA]),
              peaks[scales.size()],
              (long) sums[at + OPEN]));
    }
    return scales;
  }
}
