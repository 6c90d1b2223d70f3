package dev.solenoid.precondition;

import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;

/**
 * A block factorisation of the saddle point matrix: {@code p = -S^-1 (r_p - B A^-1 r_u)}, then
 * {@code u = A^-1 (r_u - B' p)}, with stand-ins for the inverses of {@code A} and of the Schur
 * complement {@code S}. That is (40) of Kogler, Lederer and Schöberl, with the sign of the pressure
 * block corrected. The triangular form leaves out {@code B A^-1 r_u}.
 *
 * <p>Its vectors have the velocities, then the pressures. The input may have either precision.
 */
final class SaddlePreconditioner implements Operator {
  private final PreconditionerOptions.Saddle saddle;
  private final Operator velocityInverse;
  private final Operator schurInverse;
  private final PressureCoupling coupling;
  private final int velocities;
  private final int pressures;
  private final WorkVector velocity;
  private final WorkVector defect;
  private final WorkVector pressure;

  SaddlePreconditioner(
      PreconditionerOptions.Saddle saddle,
      Operator velocityInverse,
      Operator schurInverse,
      PressureCoupling coupling,
      int pressures,
      Precision precision) {
    this.saddle = saddle;
    this.velocityInverse = velocityInverse;
    this.schurInverse = schurInverse;
    this.coupling = coupling;
    this.pressures = pressures;
    velocities = coupling.velocities();
    velocity = coupling.newVelocity();
    defect = WorkVector.zeros(precision, pressures);
    pressure = WorkVector.zeros(precision, pressures);
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    defect.copyFrom(-1, b, velocities, 0, pressures);
    if (saddle == PreconditionerOptions.Saddle.LDU) {
      velocity.copyFrom(b, velocities);
      velocityInverse.apply(velocity, x);
      velocity.copyFrom(x, velocities);
      coupling.addDivergence(velocity, defect);
    }
    schurInverse.apply(defect, pressure);
    velocity.copyFrom(b, velocities);
    coupling.subtractGradient(pressure, velocity);
    velocityInverse.apply(velocity, x);
    x.copyFrom(1, pressure, 0, velocities, pressures);
  }
}
