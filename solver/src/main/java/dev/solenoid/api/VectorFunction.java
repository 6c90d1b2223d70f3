package dev.solenoid.api;

/** A vector at each point, with one entry for each axis. All ranks call it, at the same time. */
@FunctionalInterface
public interface VectorFunction {
  double[] at(double x, double y, double z);
}
