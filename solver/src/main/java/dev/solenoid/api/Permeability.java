package dev.solenoid.api;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The permeability {@code K} of a periodic cell: under a force per volume {@code f}, the velocity's
 * mean over the whole cell, solid included, is {@code K f / mu}. Immutable.
 */
public final class Permeability {
  private static final String GROUP = "permeability";

  private final Team.Findings found;

  Permeability(Team.Findings found) {
    this.found = found;
  }

  /** The rows of {@code K}, which is zero in any direction that is not periodic. */
  public double[][] tensor() {
    return found.rows(GROUP, "tensor");
  }

  /** Its eigenvalues, from the largest. */
  public double[] principalValues() {
    return Arrays.stream(found.rows(GROUP, "principal_values"))
        .mapToDouble(row -> row[0])
        .toArray();
  }

  /** A unit vector for each of those. */
  public double[][] principalDirections() {
    return found.rows(GROUP, "principal_directions");
  }

  /** The mesh's share of the cell. */
  public double porosity() {
    return found.rows(GROUP, "porosity")[0][0];
  }

  /** The {@link Flow#meshError} of the first flow. */
  public OptionalDouble meshError() {
    return Team.unlessUnknown(found.meshError());
  }

  /**
   * The error bars by their figures' names, such as {@code permeability.tensor.0.1}.
   *
   * @throws SolenoidException unless {@link Stokes#estimate} asked for them
   */
  public Map<String, Double> uncertainty() {
    return Team.bars(found.figures());
  }

  /** Empty unless {@link Stokes#target} was set. */
  public Optional<AdaptedMesh> adaptedMesh() {
    return found.adapted();
  }

  /** What to know before trusting the figures, in sentences. */
  public List<String> notes() {
    return found.notes();
  }

  static double[][] copy(double[][] rows) {
    return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
  }
}
