package dev.solenoid.problem;

/**
 * The dynamic viscosity of a rank's cells, as a function of the shear rate {@code sqrt(2 D : D)}.
 */
@FunctionalInterface
public interface ShearLaw {
  /** The rate whose viscosity a solve starts from, and an inflow's profile is made with. */
  double FIRST_RATE = 1;

  /** Throws unless the value is positive and finite. */
  double viscosity(int cell, double shearRate);
}
