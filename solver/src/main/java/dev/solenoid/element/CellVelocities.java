package dev.solenoid.element;

/** A velocity, or a load on one, cell by cell. */
@FunctionalInterface
public interface CellVelocities {
  /** Writes a cell's entries, in the order of {@link Layout}. */
  void gather(int cell, double[] unknowns);
}
