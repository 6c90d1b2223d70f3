package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.direct.BlockFactors;
import dev.solenoid.direct.UpperRows;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.LocalMatrix;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import java.util.List;

/**
 * The short-range part of the inverse Schur complement. On a well-shaped cell it is {@code nu
 * M^-1}, with {@code M} the pressure's mass matrix, and so the identity in the system's basis. That
 * misses pressures that jump between flat cells. So a cluster has the inverse of its own {@code B
 * A^-1 B' + C}, with the fluid at rest beyond its facets. No rank talks to another.
 */
final class LocalSchur implements Operator {
  private final int unknowns;
  private final int modes;
  private final int[][] cells;
  private final int[][] places;
  private final BlockFactors factors;

  LocalSchur(
      CondensedSystem system,
      LocalMatrix velocity,
      List<Cluster> clusters,
      UpperRows workspace,
      Precision precision) {
    unknowns = system.pressureUnknowns();
    modes = system.spaces().layout().pressureModes();
    List<ClusterSaddle> saddles =
        clusters.stream()
            .map(
                cluster ->
                    new ClusterSaddle(system.spaces(), system.divergence().pattern(), cluster))
            .toList();
    cells = clusters.stream().map(Cluster::cells).toArray(int[][]::new);
    places = saddles.stream().map(ClusterSaddle::pressurePlaces).toArray(int[][]::new);
    Dense velocityRoom = velocity.newPanel();
    Dense divergenceRoom = system.divergence().newPanel();
    factors =
        new BlockFactors(
            precision,
            workspace,
            saddles.stream().map(ClusterSaddle::plan).toList(),
            (which, matrix) ->
                saddles.get(which).write(system, velocity, matrix, velocityRoom, divergenceRoom));
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    x.copyFrom(b, unknowns);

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
