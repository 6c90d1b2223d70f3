package dev.solenoid.problem;

import org.jspecify.annotations.Nullable;

/**
 * What makes a problem differ from Stokes flow. All ranks agree on what there is.
 *
 * @param density zero without inertia
 * @param law null for a Newtonian fluid
 */
public record Nonlinearity(double density, @Nullable ShearLaw law) {
  public static final Nonlinearity NONE = new Nonlinearity(0, null);

  public boolean isNone() {
    return density == 0 && law == null;
  }
}
