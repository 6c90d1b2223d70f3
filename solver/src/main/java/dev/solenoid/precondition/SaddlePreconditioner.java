package dev.solenoid.precondition;

import dev.solenoid.linalg.FloatOperator;
import dev.solenoid.linalg.Storage;
import dev.solenoid.precondition.PreconditionerOptions.Saddle;

/**
 * A block factorisation of the saddle point matrix, with stand-ins for the two inverses. Its
 * vectors have the velocities, then the pressures.
 */
final class SaddlePreconditioner implements FloatOperator {
  private final Saddle saddle;
  private final FloatOperator velocityInverse;
  private final FloatOperator schurInverse;
  private final PressureCoupling coupling;
  private final int velocities;
  private final int pressures;
  private final float[] velocity;
  private final float[] defect;
  private final float[] pressure;

  SaddlePreconditioner(
      Saddle saddle,
      FloatOperator velocityInverse,
      FloatOperator schurInverse,
      PressureCoupling coupling,
      int pressures) {
    this.saddle = saddle;
    this.velocityInverse = velocityInverse;
    this.schurInverse = schurInverse;
    this.coupling = coupling;
    this.pressures = pressures;
    velocities = coupling.velocities();
    velocity = coupling.newVelocity();
    defect = Storage.floats(pressures);
    pressure = Storage.floats(pressures);
  }

  @Override
  public void apply(float[] b, float[] x) {
    for (int i = 0; i < pressures; i++) {
      defect[i] = -b[velocities + i];
    }
    if (saddle == Saddle.LDU) {
      velocityInverse.apply(b, velocity);
      coupling.addDivergence(velocity, defect);
    }
    schurInverse.apply(defect, pressure);
    System.arraycopy(b, 0, velocity, 0, velocities);
    coupling.subtractGradient(pressure, velocity);
    velocityInverse.apply(velocity, x);
    System.arraycopy(pressure, 0, x, velocities, pressures);
  }
}
