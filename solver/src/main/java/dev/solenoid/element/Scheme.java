package dev.solenoid.element;

import dev.solenoid.fault.Choices;

/** A discretisation of the viscous term. */
public enum Scheme {
  /** Mass conserving mixed stress, with the symmetric gradient. */
  MCS,
  /** Mass conserving mixed stress, with the whole gradient. */
  MCS_GRADIENT,
  /** Interior penalty with minimal coupling. */
  HDG,
  /** The flow of {@link #MCS_GRADIENT}, solved for a stream function. */
  STREAM_FUNCTION;

  /** The name that users know. */
  public String label() {
    return Choices.word(this);
  }

  /** Whether the stress is symmetric, so that rotations cost no energy. */
  public boolean isSymmetric() {
    return this == MCS || this == HDG;
  }

  /** The papers' {@code nu} for a dynamic viscosity. */
  public double nu(double viscosity) {
    return isSymmetric() ? 2 * viscosity : viscosity;
  }
}
