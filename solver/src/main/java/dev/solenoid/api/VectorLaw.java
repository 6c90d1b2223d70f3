package dev.solenoid.api;

/**
 * A vector that depends on a point, and on the scalars there in the order in which they were added.
 * It has an entry for each axis.
 */
@FunctionalInterface
public interface VectorLaw {
  double[] at(double[] scalars, double x, double y, double z);
}
