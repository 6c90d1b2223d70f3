package dev.solenoid.assembly;

import dev.solenoid.linalg.Operator;

/** A rank's part of the equations that the Krylov method solves. */
public interface LinearSystem extends Operator {
  /** The length of this rank's part of a vector. */
  int unknowns();

  double[] rightSide();

  /** A solution in physical units, with its fixed values and ghosts. Collective. */
  Unknowns unscale(double[] x);
}
