package dev.solenoid.krylov;

/** Watches an iteration. It is called on every rank. */
@FunctionalInterface
public interface Monitor {
  Monitor NONE = (iteration, relativeResidual) -> {};

  void iteration(int iteration, double relativeResidual);

  /**
   * An iteration has ended whose residual is of no interest, such as one of many for the scalars.
   */
  default void aside() {}

  /** A step of a nonlinear solve has ended. */
  default void step(int step, String method, double relativeResidual) {}
}
