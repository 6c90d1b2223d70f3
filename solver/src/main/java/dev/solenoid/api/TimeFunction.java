package dev.solenoid.api;

/** A number at each point and time. All ranks call it, at the same time. */
@FunctionalInterface
public interface TimeFunction {
  double at(double x, double y, double z, double t);
}
