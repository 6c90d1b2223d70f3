package dev.solenoid.output;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.time.Ledger;
import dev.solenoid.time.Stepper;
import dev.solenoid.time.Trace;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The means over time of the wall shear stress {@code tau}, at the nodes of the surface's cells:
 * the mean of {@code |tau|}, and the oscillatory shear index {@code (1 - |mean of tau| / mean of
 * |tau|) / 2} of He and Ku (1996). Nothing but {@link #keep} is collective.
 */
public final class WallShear {
  /**
   * {@code |tau|} has a kink where the shear turns round, so a step is integrated in so many
   * pieces.
   */
  private static final int PIECES = 4;

  private final long[] keys;
  private final int nodes;
  private final Trace trace;

  /** For each node, the integrals of the three components and of the length. */
  private final double[] sums;

  private double duration;

  /** Takes any flow's discretisation, and the time from which the means count. */
  public WallShear(Discretisation discretisation, double from) {
    DistributedMesh mesh = discretisation.mesh();
    keys = Ledger.keysOf(mesh, mesh.sides());
    nodes = SimplexBasis.count(mesh.dimension() - 1, LagrangeNodes.degree(discretisation));
    trace = new Trace(from);
    sums = new double[4 * nodes * keys.length];
  }

  public void add(Stepper.Moment moment) {
    trace.add(moment, SurfaceFields.shear(moment.flow()));
    List<double[]> spread = trace.spread(PIECES);
    for (double[] shear : spread) {
      double weight = trace.length() / spread.size();
      for (int node = 0; node < sums.length / 4; node++) {
        for (int x = 0; x < 3; x++) {
          sums[4 * node + x] += weight * shear[3 * node + x];
        }
        sums[4 * node + 3] += weight * length(shear, 3 * node);
      }
    }
    duration += trace.length();
  }

  private static double length(double[] vectors, int at) {
    return Math.sqrt(
        vectors[at] * vectors[at]
            + vectors[at + 1] * vectors[at + 1]
            + vectors[at + 2] * vectors[at + 2]);
  }

  /** As point data of the surface. */
  List<DataArray> arrays() {
    return List.of(
        array("mean_wall_shear", at -> duration == 0 ? 0 : sums[at + 3] / duration),
        array(
            "oscillatory_shear_index",
            at -> sums[at + 3] == 0 ? 0 : Math.max(0, 1 - length(sums, at) / sums[at + 3]) / 2));
  }

  private DataArray array(String name, IntToDoubleFunction ofSums) {
    return new DataArray(
        DataArray.Section.PointData,
        name,
        DataArray.NumberType.Float64,
        1,
        keys.length,
        nodes,
        (side, out) ->
            IntStream.range(side * nodes, (side + 1) * nodes)
                .forEach(node -> out.putDouble(ofSums.applyAsDouble(4 * node))));
  }

  /** Stores the means so far, or takes them up. Collective. */
  public void keep(Ledger ledger) {
    duration = ledger.numbers(duration)[0];
    ledger.rows(keys, 4 * nodes, sums);
    trace.keep(
        ledger,
        3 * nodes * keys.length,
        shear -> {
          ledger.rows(keys, 3 * nodes, shear);
          return shear;
        });
  }
}
