package dev.solenoid.api;

import dev.solenoid.study.PermeabilityTensor;
import java.util.Arrays;
import java.util.List;

/**
 * The permeability {@code K} of a periodic cell: under a force per volume {@code f}, the velocity's
 * mean over the whole cell, solid included, is {@code K f / mu}. Immutable.
 */
public final class Permeability {
  private final PermeabilityTensor measured;
  private final List<String> notes;

  Permeability(PermeabilityTensor measured, List<String> notes) {
    this.measured = measured;
    this.notes = notes;
  }

  /** The rows of {@code K}, which is zero in any direction that is not periodic. */
  public double[][] tensor() {
    return copy(measured.rows());
  }

  /** Its eigenvalues, from the largest. */
  public double[] principalValues() {
    return measured.principalValues().clone();
  }

  /** A unit vector for each of those. */
  public double[][] principalDirections() {
    return copy(measured.principalDirections());
  }

  /** The mesh's share of the cell. */
  public double porosity() {
    return measured.porosity();
  }

  /** What to know before trusting the figures, in sentences. */
  public List<String> notes() {
    return notes;
  }

  static double[][] copy(double[][] rows) {
    return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
  }
}
