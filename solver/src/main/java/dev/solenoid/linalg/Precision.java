package dev.solenoid.linalg;

/** How many digits a preconditioner's matrices and vectors have. */
public enum Precision {
  SINGLE,
  DOUBLE
}
