package dev.solenoid.particles;

/**
 * How a particle moves within a cell. A step is a curve, whose parameter runs from 0 to 1. For one
 * thread; not collective.
 */
interface Motion {
  /** Gives a particle what it needs at its start. */
  default void release(Particle particle) {}

  /** Finds the next step, which need not last much longer than some time. It may leave the cell. */
  void plan(Particle particle, double timeLeft);

  /** Writes the reference coordinates at a point of that step. */
  void place(double share, double[] reference);

  /** The time from its start to there. */
  double time(double share);

  /** Gives the particle all else that it has there. */
  default void arrive(Particle particle, double share) {}
}
