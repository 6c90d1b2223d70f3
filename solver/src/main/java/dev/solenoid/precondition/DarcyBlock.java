package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.Discretisation;
import dev.solenoid.assembly.FacetConditions;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.FloatOperator;
import dev.solenoid.multigrid.Transfer;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;

/**
 * The inverse Schur complement as the inverse mass matrix plus a Darcy solve. The mass matrix alone
 * misses long pressure waves in narrow passages, along which the flow obeys Darcy's law.
 */
final class DarcyBlock implements FloatOperator {
  /** Puts the pressure's eigenvalues in the midst of those that the velocity cycle leaves. */
  private static final float WEIGHT = 0.35f;

  private final int unknowns;
  private final Transfer interpolation;
  private final FloatOperator darcy;
  private final float[] source;
  private final float[] potential;

  /** Collective. */
  DarcyBlock(CondensedSystem system) {
    Discretisation discretisation = system.discretisation();
    DistributedMesh mesh = discretisation.mesh();
    FacetConditions conditions = discretisation.conditions();
    NodalSpace walled = whereWallsAre(discretisation);
    double[] mobility =
        Mobility.ofCells(discretisation, walled.vanishingOn(mesh, conditions::isFixed));
    NodalSpace space = pinned(discretisation, walled.vanishingOn(mesh, conditions::isOpen));
    ScalarDiffusion diffusion = ScalarDiffusion.of(mesh, space, mobility);
    unknowns = system.pressureUnknowns();
    interpolation = interpolate(system, space, diffusion);
    darcy = diffusion.multigrid();
    source = interpolation.newCoarseVector();
    potential = interpolation.newCoarseVector();
  }

  /** The linear space on the components with a wall; elsewhere nothing resists a uniform flow. */
  private static NodalSpace whereWallsAre(Discretisation discretisation) {
    DistributedMesh mesh = discretisation.mesh();
    boolean[] wallless = discretisation.componentsWithout(discretisation.conditions()::isFixed);
    return NodalSpace.linear(mesh)
        .vanishingOn(mesh, facet -> wallless[mesh.component(mesh.facetCell(facet, 0))]);
  }

  /** Fixes one vertex in each enclosed component. */
  private static NodalSpace pinned(Discretisation discretisation, NodalSpace space) {
    DistributedMesh mesh = discretisation.mesh();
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
      if (discretisation.isEnclosed(component) && mesh.cellKey(cell) == lowest[component]) {
        marks[mesh.cellVertex(cell, 0)] = 1;
      }
    }
    return space.without(marks);
  }

  /** Writes a continuous linear function in the cells' pressure modes. */
  private static Transfer interpolate(
      CondensedSystem system, NodalSpace space, ScalarDiffusion diffusion) {
    int corners = space.perCell();
    int modes = system.discretisation().layout().pressureModes();
    Dense hats = system.discretisation().reference().barycentricModes();
    Dense panel = Dense.zeros(modes, corners);
    BlockPattern pattern = BlockPattern.ofTable(space.cellNodes(), corners);
    return new Transfer(
        new Transfer.Shape(pattern, modes, space.map(), 1),
        cell -> {
          int slot = 0;
          for (int corner = 0; corner < corners; corner++) {
            int node = space.node(cell, corner);
            if (node >= 0) {
              double scale = diffusion.scaling().entry(node, 0, 0) / system.pressureScale(cell);
              for (int mode = 0; mode < Math.min(modes, corners); mode++) {
                panel.set(mode, slot, scale * hats.get(corner, mode));
              }
              slot++;
            }
          }
          return panel.part(0, 0, modes, slot);
        });
  }

  @Override
  public void apply(float[] b, float[] x) {
    interpolation.restrict(b, source);
    darcy.apply(source, potential);
    System.arraycopy(b, 0, x, 0, unknowns);
    interpolation.addProlonged(potential, x);
    for (int i = 0; i < unknowns; i++) {
      x[i] *= WEIGHT;
    }
  }
}
