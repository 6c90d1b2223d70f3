package dev.solenoid.api;

/** A number at each point. In 2D, {@code z} is zero. All ranks call it, at the same time. */
@FunctionalInterface
public interface ScalarFunction {
  double at(double x, double y, double z);
}
