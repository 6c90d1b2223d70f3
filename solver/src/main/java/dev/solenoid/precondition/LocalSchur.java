package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.OutletRows;
import dev.solenoid.direct.BlockFactors;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.LocalMatrix;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.problem.Outlets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The short-range part of the inverse Schur complement. On a well-shaped cell it is {@code nu
 * M^-1}, with {@code M} the pressure's mass matrix, and so the identity in the system's basis. That
 * misses pressures that jump between flat cells. So a cluster has the inverse of its own {@code B
 * A^-1 B' + C}, with the fluid at rest beyond its facets. An outlet with a resistance has the
 * inverse of {@code q' A^-1 q + 1 / R}. Applying it needs no message.
 */
final class LocalSchur implements Operator {
  private final int unknowns;
  private final int modes;
  private final int[][] cells;
  private final int[][] places;
  private final BlockFactors factors;
  private final Outlets outlets;
  private final double[] outletWeights;

  /** Collective. */
  LocalSchur(
      CondensedSystem system,
      LocalMatrix velocity,
      List<Cluster> clusters,
      Operator cycle,
      Precision precision) {
    outlets = system.spaces().outlets();
    outletWeights = weighOutlets(system, cycle, precision);
    unknowns = system.pressureUnknowns();
    modes = system.spaces().layout().pressureModes();
    List<ClusterSaddle> saddles =
        clusters.stream().map(cluster -> new ClusterSaddle(system, cluster)).toList();
    cells = clusters.stream().map(Cluster::cells).toArray(int[][]::new);
    places = saddles.stream().map(ClusterSaddle::pressurePlaces).toArray(int[][]::new);
    Dense velocityRoom = velocity.newPanel();
    Dense divergenceRoom = system.divergence().newPanel();
    factors =
        new BlockFactors(
            precision,
            velocity.whole().blockSize(),
            saddles.stream().map(ClusterSaddle::plan).toList(),
            (which, matrix) -> saddles.get(which).write(matrix, velocityRoom, divergenceRoom));
  }

  /** Outlets hardly feel each other through {@code A}, so one velocity cycle serves them all. */
  private static double[] weighOutlets(
      CondensedSystem system, Operator cycle, Precision precision) {
    Outlets outlets = system.spaces().outlets();
    double[] weights = new double[outlets.owned()];
    if (outlets.count() > 0) {
      WorkVector pressures = WorkVector.zeros(precision, system.pressureUnknowns());
      WorkVector load = WorkVector.zeros(precision, system.velocityUnknowns());
      WorkVector response = WorkVector.zeros(precision, system.velocityUnknowns());
      OutletRows rows = system.outlets();
      IntStream.range(0, weights.length).forEach(i -> pressures.set(outlets.place(i), 1));
      rows.addLoads(1, pressures, load);
      cycle.apply(load, response);
      pressures.clear();
      rows.addOutflows(response, pressures);
      Arrays.setAll(
          weights, i -> 1 / Math.max(1, pressures.get(outlets.place(i)) + rows.conductance(i)));
    }
    return weights;
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    x.copyFrom(b, unknowns);
    for (int i = 0; i < outletWeights.length; i++) {
      x.set(outlets.place(i), outletWeights[i] * b.get(outlets.place(i)));
    }
    WorkVector local = factors.vector();
    for (int which = 0; which < cells.length; which++) {
      int[] place = places[which];
      local.clear(0, factors.unknowns(which));
      for (int k = 0; k < place.length; k++) {
        local.set(place[k], -b.get(cells[which][k / modes] * modes + k % modes));
      }
      factors.solve(which);
      for (int k = 0; k < place.length; k++) {
        x.set(cells[which][k / modes] * modes + k % modes, local.get(place[k]));
      }
    }
  }
}
