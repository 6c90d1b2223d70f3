package dev.solenoid.api;

/** A set of points. In 2D, {@code z} is zero. All ranks call it, at the same time. */
@FunctionalInterface
public interface Region {
  boolean contains(double x, double y, double z);
}
