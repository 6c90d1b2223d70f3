package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.linalg.DoublePanels;
import dev.solenoid.linalg.FloatOperator;
import dev.solenoid.linalg.FloatPanels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import dev.solenoid.precondition.PreconditionerOptions.Saddle;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A block factorisation of the saddle point matrix, with stand-ins for the two inverses. */
final class SaddlePreconditioner implements FloatOperator {
  private final FloatOperator velocityInverse;
  private final FloatOperator schurInverse;
  private final FloatPanels gradient;

  /** Null in the triangular form, which leaves out the first velocity solve. */
  private final @Nullable FloatPanels divergence;

  private final Halo halo;
  private final int velocities;
  private final int pressures;
  private final float[] velocity;
  private final float[] defect;
  private final float[] pressure;
  private final float[] sum;

  SaddlePreconditioner(
      CondensedSystem system,
      Saddle saddle,
      FloatOperator velocityInverse,
      FloatOperator schurInverse) {
    this.velocityInverse = velocityInverse;
    this.schurInverse = schurInverse;
    DoublePanels exact = system.gradient();
    int cells = system.discretisation().mesh().cellCount();
    gradient = FloatPanels.of(exact);
    divergence = saddle == Saddle.LDU ? FloatPanels.transposeOf(exact, cells) : null;
    halo = new Halo(system.discretisation().mesh().facets(), exact.height());
    velocities = system.velocityUnknowns();
    pressures = system.pressureUnknowns();
    velocity = Storage.floats((long) gradient.rows() * gradient.height());
    defect = Storage.floats(pressures);
    pressure = Storage.floats(pressures);
    sum = Storage.floats(Math.max(exact.height(), exact.blockWidth()));
  }

  @Override
  public void apply(float[] b, float[] x) {
    for (int i = 0; i < pressures; i++) {
      defect[i] = -b[velocities + i];
    }
    if (divergence != null) {
      velocityInverse.apply(b, velocity);
      halo.update(velocity);
      divergence.multiply(1, velocity, 1, defect, sum);
    }
    schurInverse.apply(defect, pressure);
    System.arraycopy(b, 0, velocity, 0, velocities);
    Arrays.fill(velocity, velocities, velocity.length, 0);
    gradient.multiply(-1, pressure, 1, velocity, sum);
    halo.addToOwners(velocity);
    velocityInverse.apply(velocity, x);
    System.arraycopy(pressure, 0, x, velocities, pressures);
  }
}
