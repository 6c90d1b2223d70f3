package dev.solenoid.element;

/** Whether a flow with inertia takes steps, which decides the tables that its wind needs. */
public enum Stepping {
  /** A steady flow, without a mass matrix. */
  NONE,

  /** Steps that only lead to a steady flow: they have a mass matrix, and that flow's upwinding. */
  TO_STEADY,

  /** A flow in time. */
  IN_TIME
}
