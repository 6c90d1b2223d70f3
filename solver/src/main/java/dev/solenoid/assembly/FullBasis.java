package dev.solenoid.assembly;

import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CondensedCell;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Halo;
import java.util.Arrays;

/**
 * Takes a {@link State} with all bubbles to a vector of a {@link LinearSystem} and back. A system
 * without them ignores them.
 */
public final class FullBasis implements CellObserver {
  private final CondensedSystem system;
  private final int cells;
  private final int count;
  private final int modes;

  /**
   * For each cell, the inverse {@code Z} of its bubbles' factor, which takes the system's to them.
   */
  private final double[] factors;

  private final Cholesky cholesky = new Cholesky();
  private final Dense inverse;
  private final Halo halo;

  /** It is ready once it has observed the system's assembly. Not collective. */
  public FullBasis(LinearSystem whole) {
    system = whole.condensed();
    Layout layout = system.spaces().layout();
    cells = system.spaces().mesh().cellCount();
    count = whole instanceof FullSystem ? layout.bubbles() : 0;
    modes = layout.pressureModes();
    factors = Storage.doubles((long) cells * count * count);
    inverse = Dense.zeros(count, count);
    halo = new Halo(system.spaces().mesh().facets(), layout.blockSize());
  }

  @Override
  public void cell(int cell, CellGeometry geometry, CondensedCell matrices) {
    if (count > 0) {
      inverse.setIdentity();
      cholesky.solveUpper(matrices.bubbleFactor(), inverse);
      bubbleBasis(cell).copyFrom(inverse);
    }
  }

  /** A cell's {@code Z}. */
  public Dense bubbleBasis(int cell) {
    return Dense.packed(factors, cell * count * count, count, count);
  }

  /** Overwrites a vector with a residual, which is right on the owned facets. */
  public void scale(State residual, double[] vector) {
    Arrays.fill(vector, 0);
    System.arraycopy(residual.unknowns().facets(), 0, vector, 0, system.velocityUnknowns());
    system.scale(new Unknowns(vector, residual.unknowns().pressures()));
    addBubbleLoads(residual.bubbles(), vector);
  }

  /**
   * Adds a load on the velocity, to which each rank has given its cells' part, and spoils it.
   * Collective.
   */
  public void addVelocityLoad(State load, double[] vector) {
    double[] facets = load.unknowns().facets();
    halo.addToOwners(facets);
    system.velocityScaling().scaleLoad(facets);
    Kernels.get().addScaled(1, facets, 0, vector, 0, system.velocityUnknowns());
    addBubbleLoads(load.bubbles(), vector);
  }

  private void addBubbleLoads(double[] loads, double[] vector) {
    for (int row = 0; row < cells * count; row++) {
      Kernels.get()
          .addScaled(
              loads[row],
              factors,
              row * count,
              vector,
              system.unknowns() + row - row % count,
              count);
    }
  }

  /** Undoes {@link #scale}. The ghosts get zeros. */
  public void unscaleLoad(WorkVector vector, State load) {
    WorkVector facets = WorkVector.of(load.unknowns().facets());
    facets.copyFrom(vector, system.velocityUnknowns());
    facets.clearFrom(system.velocityUnknowns());
    system.velocityScaling().unscaleLoad(facets.doubles());
    for (int k = 0; k < system.pressureUnknowns(); k++) {
      load.unknowns().pressures()[k] =
          vector.get(system.velocityUnknowns() + k) / system.pressureScale(k / modes);
    }
    double[] bubbles = load.bubbles();
    WorkVector.of(bubbles).clear();
    WorkVector.of(bubbles).copyFrom(1, vector, system.unknowns(), 0, cells * count);
    for (int row = 0; row < cells * count; row++) {
      int i = row % count;
      bubbles[row] /= factors[row * count + i];
      Kernels.get()
          .addScaled(-bubbles[row], factors, row * count + i + 1, bubbles, row + 1, count - i - 1);
    }
  }

  /** Undoes {@link #unscale}, and spoils the solution. */
  public void scaleSolution(State solution, WorkVector vector) {
    system.velocityScaling().scaleSolution(solution.unknowns().facets());
    vector.copyFrom(WorkVector.of(solution.unknowns().facets()), system.velocityUnknowns());
    for (int k = 0; k < system.pressureUnknowns(); k++) {
      vector.set(
          system.velocityUnknowns() + k,
          solution.unknowns().pressures()[k] / system.pressureScale(k / modes));
    }
    double[] bubbles = solution.bubbles();
    for (int row = cells * count - 1; row >= 0; row--) {
      int i = row % count;
      bubbles[row] -=
          Kernels.get().dot(factors, row * count + i + 1, bubbles, row + 1, count - i - 1);
      bubbles[row] /= factors[row * count + i];
    }
    vector.copyFrom(1, WorkVector.of(bubbles), 0, system.unknowns(), cells * count);
  }

  /** Writes a solution in physical units, with its ghosts. Collective. */
  public void unscale(WorkVector vector, State solution) {
    double[] facets = solution.unknowns().facets();
    WorkVector.of(facets).copyFrom(vector, system.velocityUnknowns());
    system.velocityScaling().unscaleSolution(facets);
    halo.update(facets);
    for (int k = 0; k < system.pressureUnknowns(); k++) {
      solution.unknowns().pressures()[k] =
          system.pressureScale(k / modes) * vector.get(system.velocityUnknowns() + k);
    }
    for (int row = 0; row < cells * count; row++) {
      int first = system.unknowns() + row - row % count;
      double sum = 0;
      for (int j = row % count; j < count; j++) {
        sum += factors[row * count + j] * vector.get(first + j);
      }
      solution.bubbles()[row] = sum;
    }
  }
}
