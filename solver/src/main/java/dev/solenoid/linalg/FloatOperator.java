package dev.solenoid.linalg;

/** A distributed linear map in single precision, as every preconditioner is. */
@FunctionalInterface
public interface FloatOperator {
  /** Sets {@code x = M b}. Only the owned entries of either array are used. Collective. */
  void apply(float[] b, float[] x);
}
