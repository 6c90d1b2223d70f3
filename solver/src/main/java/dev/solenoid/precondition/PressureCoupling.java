package dev.solenoid.precondition;

/** The divergence matrix {@code B} in single precision. Its methods are collective. */
interface PressureCoupling {
  /** The number of velocity unknowns that this rank owns. */
  int velocities();

  /** A velocity vector with the room that these methods need. */
  float[] newVelocity();

  /** Adds {@code B velocity} to {@code defect}. */
  void addDivergence(float[] velocity, float[] defect);

  /** Subtracts {@code B' pressure} from {@code velocity}. */
  void subtractGradient(float[] pressure, float[] velocity);
}
