package dev.solenoid.problem;

import dev.solenoid.element.Scheme;
import dev.solenoid.fault.InputException;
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

  /** Refuses what does not go together with it. */
  void requireFit(Scheme scheme, Porous porous) {
    if (density > 0 && scheme == Scheme.STREAM_FUNCTION) {
      throw new InputException(
          "the scheme \"stream-function\" has no inertia. Use \"mcs\", or leave out fluid.density.");
    }
    if (law != null && !scheme.isSymmetric()) {
      throw new InputException(
          "the scheme \""
              + scheme.label()
              + "\" lacks the symmetric gradient, so its viscosity cannot depend on shear_rate. Use \"mcs\" or \"hdg\".");
    }
    if (law != null && !porous.isNone()) {
      throw new InputException(
          "fluid.permeability does not go with a viscosity that depends on shear_rate: the rate in the pores is not known.");
    }
  }
}
