package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.multigrid.Transfer;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;

/**
 * The inverse Schur complement as {@code 0.35 (nu M^-1 + I L^-1 I')}. {@code M} is the pressure's
 * mass matrix, which alone misses long pressure waves in narrow passages. Along those the flow
 * obeys Darcy's law: {@code L} is the matrix of {@code -div(w grad)} for the {@link Mobility}
 * {@code w} on continuous linear functions, which {@code I} writes in the cells' modes.
 */
final class DarcyBlock implements Operator {
  /** Puts the pressure's eigenvalues in the midst of those that the velocity cycle leaves. */
  private static final double WEIGHT = 0.35;

  private final int unknowns;
  private final Transfer interpolation;
  private final Operator darcy;
  private final WorkVector source;
  private final WorkVector potential;

  /** Collective. */
  DarcyBlock(CondensedSystem system, Physics physics, Precision precision) {
    Spaces spaces = system.spaces();
    DistributedMesh mesh = spaces.mesh();
    NodalSpace walled = whereWallsAre(spaces);
    double[] mobility =
        Mobility.ofCells(physics, walled.vanishingOn(mesh, spaces::isFixed), precision);
    NodalSpace space = pinned(spaces, walled.vanishingOn(mesh, spaces::isOpen));
    ScalarDiffusion diffusion = ScalarDiffusion.of(mesh, space, mobility, precision);
    unknowns = system.pressureUnknowns();
    interpolation = interpolate(system, space, diffusion.scaling(), precision);
    darcy = diffusion.multigrid();
    source = interpolation.newCoarseVector();
    potential = interpolation.newCoarseVector();
  }

  /** The linear space on the components with a wall; elsewhere nothing resists a uniform flow. */
  private static NodalSpace whereWallsAre(Spaces spaces) {
    DistributedMesh mesh = spaces.mesh();
    boolean[] wallless = spaces.componentsWithout(spaces::isFixed);
    return NodalSpace.linear(mesh)
        .vanishingOn(mesh, facet -> wallless[mesh.component(mesh.facetCell(facet, 0))]);
  }

  /** Fixes one vertex in each enclosed component. */
  private static NodalSpace pinned(Spaces spaces, NodalSpace space) {
    DistributedMesh mesh = spaces.mesh();
    long[] lowest = new long[mesh.componentCount()];
    Arrays.fill(lowest, Long.MAX_VALUE);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int component = mesh.component(cell);
      lowest[component] = Math.min(lowest[component], mesh.cellKey(cell));
    }
    mesh.communicator().allReduce(lowest, lowest.length, Reduction.MIN);
    long[] marks = new long[space.map().size()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int component = mesh.component(cell);
      if (spaces.isEnclosed(component) && mesh.cellKey(cell) == lowest[component]) {
        marks[mesh.cellVertex(cell, 0)] = 1;
      }
    }
    return space.without(marks);
  }

  /** Writes a continuous linear function in the cells' pressure modes. */
  private static Transfer interpolate(
      CondensedSystem system, NodalSpace space, BlockScaling scaling, Precision precision) {
    int corners = space.perCell();
    int modes = system.spaces().layout().pressureModes();
    Dense hats = system.spaces().reference().barycentricModes();
    Transfer transfer =
        new Transfer(
            precision, BlockPattern.ofTable(space.cellNodes(), corners), modes, space.map(), 1);
    Dense panel = transfer.panels().newPanel();
    for (int cell = 0; cell < transfer.panels().rows(); cell++) {
      for (int corner = 0, slot = 0; corner < corners; corner++) {
        int node = space.node(cell, corner);
        if (node >= 0) {
          for (int mode = 0; mode < Math.min(modes, corners); mode++) {
            panel.set(mode, slot, scaling.entry(node, 0, 0) * hats.get(corner, mode));
          }
          slot++;
        }
      }
      transfer.panels().write(cell, 1 / system.pressureScale(cell), panel);
    }
    return transfer;
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    interpolation.restrict(b, source);
    darcy.apply(source, potential);
    x.copyFrom(b, unknowns);
    interpolation.addProlonged(potential, x);
    x.copyFrom(WEIGHT, x, 0, 0, unknowns);
  }
}
