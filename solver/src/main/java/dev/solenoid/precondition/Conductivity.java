package dev.solenoid.precondition;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.Resistivity;
import dev.solenoid.krylov.ConjugateGradient;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Physics;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * How fast a unit pressure gradient drives the fluid at each place: the solution of {@code -div(mu
 * grad w) + sigma w = 1} that vanishes where the velocity is given, with {@code sigma} the drag in
 * its weakest direction. In a straight duct that is exact. As a stiffness it is {@code -div(w
 * grad)}, slowed in the other directions by their further drag.
 */
final class Conductivity implements CellStiffness {
  private static final double TOLERANCE = 1e-2;
  private static final int MAX_ITERATIONS = 50;

  /** The share of a cell's own scale that is added, for cells with every corner on a wall. */
  private static final double SUBCELL = 0.1;

  private final Physics physics;

  /** The mean on each cell. */
  private final double[] conductivity;

  /** Solves in a space that vanishes on the walls. Collective. */
  Conductivity(Physics physics, NodalSpace space, Precision precision) {
    this.physics = physics;
    DistributedMesh mesh = physics.spaces().mesh();
    double[] viscosity = physics.viscosity();
    int corners = space.perCell();
    double[] load = Storage.doubles(space.map().size());
    conductivity = new double[mesh.cellCount()];
    CellGeometry geometry = new CellGeometry(mesh.dimension());
    for (int cell = 0; cell < conductivity.length; cell++) {
      MeshGeometry.place(mesh, cell, geometry).updateMap();

      for (int corner = 0; corner < corners; corner++) {

        load[mesh.cellNode(cell, corner)] += geometry.volume() / corners;
      }
      conductivity[cell] = SUBCELL / (viscosity[cell] * geometry.squaredSlopes());
    }
    Halo halo = new Halo(space.map(), 1);
    halo.addToOwners(load);
    ScalarDiffusion diffusion =
        ScalarDiffusion.of(mesh, space, this::writeBrinkman, new double[0], precision);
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
    for (int cell = 0; cell < conductivity.length; cell++) {
      for (int corner = 0; corner < corners; corner++) {
        conductivity[cell] += Math.max(0, w[mesh.cellNode(cell, corner)]) / corners;
      }
      conductivity[cell] = Math.min(conductivity[cell], 1 / sigma(cell));
    }
  }

  private double sigma(int cell) {
    Resistivity drag = physics.resistivity(cell);
    return drag == null ? 0 : physics.viscosity()[cell] * drag.least();
  }

  /** With a lumped mass. */
  private void writeBrinkman(int cell, CellGeometry geometry, Dense matrix) {
    CellStiffness.ofDiffusion(geometry, physics.viscosity()[cell], matrix);
    for (int i = 0; i < matrix.rows(); i++) {
      matrix.add(i, i, sigma(cell) * geometry.volume() / matrix.rows());
    }
  }

  @Override
  public void write(int cell, CellGeometry geometry, Dense matrix) {
    Resistivity drag = physics.resistivity(cell);
    if (drag == null || drag.isIsotropic()) {
      CellStiffness.ofDiffusion(geometry, conductivity[cell], matrix);
      return;
    }
    int d = geometry.dimension();
    DMatrixRMaj tensor = new DMatrixRMaj(d, d);
    for (int k = 0; k < d * d; k++) {
      double further = drag.entries()[3 * (k / d) + k % d] - (k / d == k % d ? drag.least() : 0);
      tensor.set(
          k, (k / d == k % d ? 1 : 0) + conductivity[cell] * physics.viscosity()[cell] * further);
    }
    CommonOps_DDRM.invert(tensor);
    matrix.clear();
    for (int pair = 0; pair < (d + 1) * (d + 1); pair++) {
      double[] left = geometry.barycentricGradient(pair / (d + 1));
      double[] right = geometry.barycentricGradient(pair % (d + 1));
      for (int k = 0; k < d * d; k++) {
        matrix.add(
            pair / (d + 1),
            pair % (d + 1),
            conductivity[cell] * geometry.volume() * left[k / d] * tensor.get(k) * right[k % d]);
      }
    }
  }
}
