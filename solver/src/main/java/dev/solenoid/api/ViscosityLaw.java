package dev.solenoid.api;

/** A dynamic viscosity that depends on the shear rate, {@code sqrt(2 D : D)}, and on the place. */
@FunctionalInterface
public interface ViscosityLaw {
  /** In 2D, {@code z} is zero. Several threads call it at once. */
  double at(double shearRate, double x, double y, double z);
}
