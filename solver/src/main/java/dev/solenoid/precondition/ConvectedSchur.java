package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;

/**
 * The inverse Schur complement with convection: {@code (1 + 0.05 Pe) S^-1 + I L^-1 I' - I K^-1 N'}.
 * The first two are the {@link DarcyBlock}'s. {@code K} is the Laplacian on the same space, and
 * {@code N} writes {@code rho w . grad} of its functions in the pressure unknowns. That is the
 * pressure convection-diffusion term, transposed, which gives it a Robin condition at inlets.
 */
final class ConvectedSchur implements Operator {
  private static final double ADDED_VISCOSITY = 0.05;

  private final int modes;

  private final ScalarDiffusion laplacian;
  private final PressureInterpolation interpolation;
  private final PressureInterpolation convection;
  private final double[] gains;
  private final Dense shapes;

  private final WorkVector source;
  private final WorkVector potential;
  private DarcyBlock darcy;

  /** Collective. */
  ConvectedSchur(CondensedSystem system, ViscousParts parts, Precision precision) {

    Spaces spaces = system.spaces();
    DistributedMesh mesh = spaces.mesh();
    modes = spaces.layout().pressureModes();
    NodalSpace space = DarcySpace.of(spaces, DarcySpace.whereHeld(parts.physics()));
    // An outlet with a resistance is held as firmly as by a stretch of pipe as long as it is wide.
    double[] conductances = new double[spaces.outlets().owned()];
    Arrays.setAll(
        conductances, i -> mesh.dimension() == 2 ? 1 : Math.sqrt(spaces.outlets().get(i).area()));
    laplacian =
        ScalarDiffusion.of(
            mesh,
            space,
            (cell, geometry, matrix) -> CellStiffness.ofDiffusion(geometry, 1, matrix),
            conductances,
            precision);
    interpolation = new PressureInterpolation(system, space, laplacian, precision);
    convection = new PressureInterpolation(system, space, laplacian, precision);
    gains = new double[mesh.cellCount()];
    shapes = Dense.zeros(space.perCell(), modes);

    source = interpolation.transfer.newCoarseVector();
    potential = interpolation.transfer.newCoarseVector();
    darcy = parts.darcy();
  }

  /** Takes up a new viscous system. Its cells' winds must follow. */
  void start(ViscousParts parts) {
    darcy = parts.darcy();
    interpolation.ofHats();
  }

  /** Takes a cell's wind, with a row of modes for each component. */
  void add(int cell, CellGeometry geometry, double density, Dense wind, double peclet) {
    gains[cell] = 1 + ADDED_VISCOSITY * peclet;
    shapes.clear();
    for (int corner = 0; corner < shapes.rows(); corner++) {
      for (int x = 0; x < wind.rows(); x++) {
        shapes
            .rowRange(corner, 1)
            .add(-density * geometry.barycentricGradient(corner)[x], wind.rowRange(x, 1));
      }
    }
    convection.write(cell, shapes);
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    darcy.local().apply(b, x);
    for (int cell = 0; cell < gains.length; cell++) {
      x.copyFrom(gains[cell], x, cell * modes, cell * modes, modes);
    }
    darcy.addLongWaves(b, x);
    convection.transfer.restrict(b, source);
    laplacian.multigrid().apply(source, potential);
    interpolation.transfer.addProlonged(potential, x);
  }
}
