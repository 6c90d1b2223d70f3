package dev.solenoid.precondition;

import dev.solenoid.linalg.FloatOperator;
import dev.solenoid.linalg.Storage;
import dev.solenoid.multigrid.Transfer;
import dev.solenoid.precondition.PreconditionerOptions.Saddle;

/** A block factorisation of the saddle point matrix, with stand-ins for the two inverses. */
final class SaddlePreconditioner implements FloatOperator {
  private final Saddle saddle;
  private final FloatOperator velocityInverse;
  private final FloatOperator schurInverse;

  /** {@code B} as a prolongator from velocities to pressures. */
  private final Transfer divergence;

  private final int velocities;
  private final int pressures;
  private final float[] velocity;
  private final float[] defect;
  private final float[] pressure;

  SaddlePreconditioner(
      Saddle saddle,
      FloatOperator velocityInverse,
      FloatOperator schurInverse,
      Transfer divergence,
      int velocities,
      int pressures) {
    this.saddle = saddle;
    this.velocityInverse = velocityInverse;
    this.schurInverse = schurInverse;
    this.divergence = divergence;
    this.velocities = velocities;
    this.pressures = pressures;
    velocity = divergence.newCoarseVector();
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
      divergence.addProlonged(velocity, defect);
    }
    schurInverse.apply(defect, pressure);
    divergence.restrict(pressure, velocity);
    for (int i = 0; i < velocities; i++) {
      velocity[i] = b[i] - velocity[i];
    }
    velocityInverse.apply(velocity, x);
    System.arraycopy(pressure, 0, x, velocities, pressures);
  }
}
