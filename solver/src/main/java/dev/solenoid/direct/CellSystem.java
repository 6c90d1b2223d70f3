package dev.solenoid.direct;

import dev.solenoid.linalg.Dense;

/**
 * One cell's part of a symmetric positive definite system.
 *
 * @param unknowns a name for each row that all ranks agree on, or {@link #FIXED}
 * @param sides names of the cell's sides; cells with a common side are neighbours
 */
public record CellSystem(long[] unknowns, long[] sides, Dense matrix, double[] load) {
  /** The name of an unknown that is zero. */
  public static final long FIXED = -1;
}
