package dev.solenoid.api;

/**
 * A vector at each point and time, with one entry for each axis. All ranks call it, at the same
 * time.
 */
@FunctionalInterface
public interface TimeVectorFunction {
  double[] at(double x, double y, double z, double t);
}
