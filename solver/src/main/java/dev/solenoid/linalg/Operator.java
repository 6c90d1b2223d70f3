package dev.solenoid.linalg;

/** A distributed linear map in double precision. */
@FunctionalInterface
public interface Operator {
  /** Sets {@code y = A x}. Only the owned entries of either array are used. Collective. */
  void apply(double[] x, double[] y);
}
