package dev.solenoid.api;

/**
 * A number that depends on a point, and on the scalars there in the order in which they were added.
 * In 2D, {@code z} is zero.
 */
@FunctionalInterface
public interface ScalarLaw {
  double at(double[] scalars, double x, double y, double z);
}
