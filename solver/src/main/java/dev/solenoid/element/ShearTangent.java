package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;

/**
 * What Newton's method adds to a {@link ViscousTerm} {@code A} whose viscosity follows the shear
 * rate: {@code m (A x) (A x)' / (x' A x)}. {@code x} is the cell's present velocity, and {@code m}
 * the slope of the viscosity's logarithm over that of the rate. The sum is positive for {@code m >
 * -1}.
 */
public final class ShearTangent implements Term {
  private final ViscousTerm viscous;
  private final Layout layout;
  private final double[] slopes;
  private final CellVelocities velocities;
  private final double[] x;

  /** {@code A x}. */
  private final Dense force;

  private double weight;

  /** Takes each cell's slope. The viscous term must come first in the form. */
  public ShearTangent(
      ViscousTerm viscous, Layout layout, double[] slopes, CellVelocities velocities) {
    this.viscous = viscous;
    this.layout = layout;
    this.slopes = slopes;
    this.velocities = velocities;
    x = Storage.doubles(layout.unknowns());
    force = Dense.zeros(1, layout.unknowns());
  }

  @Override
  public void moveTo(int cell) {
    velocities.gather(cell, x);
    force.clear();
    double power = viscous.addProduct(1, x, force.data());
    weight = power > 0 && Double.isFinite(1 / power) ? slopes[cell] / power : 0;
  }

  @Override
  public void addMatrix(Dense matrix) {
    matrix.addLowerProduct(weight, force, force);
  }

  @Override
  public void addBubbleBlock(Dense block) {
    Dense onBubbles = force.part(0, layout.facetUnknowns(), 1, layout.bubbles());
    block.addProduct(weight, onBubbles.transposed(), onBubbles);
  }

  /** It is the derivative of a force, and no force itself. */
  @Override
  public boolean dissipates() {
    return false;
  }

  @Override
  public double addProduct(double factor, double[] velocity, double[] sum) {
    double along = force.dotRow(0, velocity);
    Kernels.get().addScaled(factor * weight * along, force.data(), 0, sum, 0, layout.unknowns());
    return weight * along * along;
  }
}
