package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import java.util.Arrays;

/**
 * The {@link TangentTerm} of a cell with one shear rate: {@code m sym(A q (A x)') / (x' A x)}, for
 * the viscous matrix {@code A} and the present velocity {@code x}. The stress is kept as the
 * velocity whose strain it is.
 */
public final class ShearTangent implements TangentTerm {
  private final ViscousTerm viscous;
  private final Layout layout;
  private final double[] slopes;
  private final CellVelocities velocities;
  private final double[] stresses;
  private final double[] x;
  private final double[] q;

  /** The rows {@code A x}, {@code A q}, and the first again. */
  private final Dense forces;

  private final double[] force;
  private double weight;

  /**
   * Takes each cell's slope, and its stress if there are any. The viscous term must come first in
   * the form.
   */
  public ShearTangent(
      ViscousTerm viscous,
      Layout layout,
      double[] slopes,
      CellVelocities velocities,
      double[] stresses) {
    this.viscous = viscous;
    this.layout = layout;
    this.slopes = slopes;
    this.velocities = velocities;
    this.stresses = stresses;
    x = Storage.doubles(layout.unknowns());
    q = Storage.doubles(layout.unknowns());
    force = Storage.doubles(layout.unknowns());
    forces = Dense.zeros(3, layout.unknowns());
  }

  @Override
  public void moveTo(int cell) {
    velocities.gather(cell, x);
    double power = writeForce(x, 0);
    weight = power > 0 && Double.isFinite(1 / power) ? slopes[cell] / power / 2 : 0;
    for (int i = 0; i < layout.unknowns(); i++) {
      q[i] =
          weight < 0 && stresses.length > 0
              ? stresses[cell * stressSize() + i] / viscous.viscosity()
              : x[i];
    }
    double ofStress = writeForce(q, 1);
    if (ofStress > power) {
      double shortening = Math.sqrt(Math.max(0, power) / ofStress);
      for (int i = 0; i < layout.unknowns(); i++) {
        q[i] *= shortening;
        forces.set(1, i, shortening * forces.get(1, i));
      }
    }
    forces.rowRange(2, 1).copyFrom(forces.rowRange(0, 1));
  }

  private double writeForce(double[] velocity, int row) {
    Arrays.fill(force, 0);
    double power = viscous.addProduct(1, velocity, force);
    System.arraycopy(force, 0, forces.data(), forces.index(row, 0), layout.unknowns());
    return power;
  }

  @Override
  public void addMatrix(Dense matrix) {
    matrix.addLowerProduct(weight, forces.rowRange(0, 2), forces.rowRange(1, 2));
  }

  @Override
  public void addBubbleBlock(Dense block) {
    Dense onBubbles = forces.part(0, layout.facetUnknowns(), 3, layout.bubbles());
    block.addProduct(weight, onBubbles.rowRange(0, 2).transposed(), onBubbles.rowRange(1, 2));
  }

  /** It is the derivative of a force, and no force itself. */
  @Override
  public boolean dissipates() {
    return false;
  }

  @Override
  public double addProduct(double factor, double[] velocity, double[] sum) {
    for (int row = 0; row < 2; row++) {
      double along = factor * weight * forces.dotRow(1 - row, velocity);
      Kernels.get()
          .addScaled(along, forces.data(), forces.index(row, 0), sum, 0, layout.unknowns());
    }
    return 2 * weight * forces.dotRow(0, velocity) * forces.dotRow(1, velocity);
  }

  @Override
  public int stressSize() {
    return layout.unknowns();
  }

  @Override
  public void writeStress(double[] change, double[] stress, int at) {
    double ofStress = weight * forces.dotRow(0, change);
    double ofStrain = 1 + weight * forces.dotRow(1, change);
    for (int i = 0; i < layout.unknowns(); i++) {
      stress[at + i] = viscous.viscosity() * (ofStrain * x[i] + ofStress * q[i] + change[i]);
    }
  }
}
