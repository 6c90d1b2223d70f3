package dev.solenoid.precondition;

import dev.solenoid.linalg.WorkVector;

/**
 * The divergence matrix {@code B}, in the preconditioner's precision. Its products are collective.
 */
interface PressureCoupling {
  /** The number of velocity unknowns that this rank owns. */
  int velocities();

  /** A velocity vector with the room that these methods need. */
  WorkVector newVelocity();

  /** Adds {@code B velocity} to {@code defect}. */
  void addDivergence(WorkVector velocity, WorkVector defect);

  /** Subtracts {@code B' pressure} from {@code velocity}. */
  void subtractGradient(WorkVector pressure, WorkVector velocity);
}
