package dev.solenoid.precondition;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Vectors;
import dev.solenoid.krylov.ConjugateGradient;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Physics;

/**
 * How fast a unit pressure gradient drives the fluid at each place: the solution of {@code -div(mu
 * grad w) = 1} that vanishes where the velocity is given. In a straight duct that is exact.
 */
final class Mobility {
  private static final double TOLERANCE = 1e-2;
  private static final int MAX_ITERATIONS = 50;

  /** The share of a cell's own scale that is added, for cells with every corner on a wall. */
  private static final double SUBCELL = 0.1;

  private Mobility() {}

  /** The mean on each cell, computed in a space that vanishes on the walls. Collective. */
  static double[] ofCells(Physics physics, NodalSpace space, Precision precision) {
    DistributedMesh mesh = physics.spaces().mesh();
    double[] viscosity = physics.viscosity();
    int corners = space.perCell();
    double[] load = Storage.doubles(space.map().size());
    double[] mobility = new double[mesh.cellCount()];
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    for (int cell = 0; cell < mobility.length; cell++) {
      MeshGeometry.place(mesh, cell, geometry).updateMap();
      double slopes = 0;
      for (int corner = 0; corner < corners; corner++) {
        double[] gradient = geometry.barycentricGradient(corner);
        slopes += Vectors.dot(gradient, gradient);
        load[mesh.cellVertex(cell, corner)] += geometry.volume() / corners;
      }
      mobility[cell] = SUBCELL / (viscosity[cell] * slopes);
    }
    Halo halo = new Halo(space.map(), 1);
    halo.addToOwners(load);
    ScalarDiffusion diffusion = ScalarDiffusion.of(mesh, space, viscosity, precision);
    diffusion.scaling().scaleLoad(load);
    double[] w = new double[load.length];
    new ConjugateGradient(
            mesh.communicator(),
            space.map().ownedCount(),
            diffusion.matrix(),
            diffusion.multigrid(),
            precision)
        .solve(load, w, TOLERANCE, MAX_ITERATIONS);
    diffusion.scaling().unscaleSolution(w);
    halo.update(w);
    for (int cell = 0; cell < mobility.length; cell++) {
      for (int corner = 0; corner < corners; corner++) {
        mobility[cell] += Math.max(0, w[mesh.cellVertex(cell, corner)]) / corners;
      }
    }
    return mobility;
  }
}
