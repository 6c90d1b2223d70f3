package dev.solenoid.element;

import dev.solenoid.linalg.Dense;

/**
 * One part {@code a(u, v)} of the momentum equation on a cell, as a matrix {@code A} over the
 * velocity unknowns of {@link Layout}. An instance is a workspace for one thread.
 *
 * <p>The answer depends on {@link #addProduct} alone. The matrices serve to find corrections, so a
 * term that is not symmetric may give a symmetric stand-in for them.
 */
public interface Term {
  /** Takes up a cell, to which the element has been moved. */
  void moveTo(int cell);

  /** Adds the lower triangle of {@code A}; the upper one is scratch. */
  void addMatrix(Dense matrix);

  /** Adds the block of {@code A} between the bubbles. */
  void addBubbleBlock(Dense block);

  /** Adds {@code factor * A x} to {@code sum}, and returns the power {@code x' A x}. */
  double addProduct(double factor, double[] x, double[] sum);

  /** Whether that power turns into heat. A mass term's does not: the flow stores it. */
  boolean dissipates();
}
