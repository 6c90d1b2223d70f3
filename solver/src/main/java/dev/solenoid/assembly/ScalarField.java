package dev.solenoid.assembly;

/** A function of position. In 2D, {@code z} is zero. */
@FunctionalInterface
public interface ScalarField {
  double at(double x, double y, double z);

  default double at(double[] point) {
    return at(point[0], point[1], point[2]);
  }
}
