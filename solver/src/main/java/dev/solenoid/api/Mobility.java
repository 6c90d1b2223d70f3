package dev.solenoid.api;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * How some rigid bodies and a creeping flow act on each other. The motions go body by body:
 * translations along the axes, then rotations about them; in 2D, only that about z. Immutable.
 */
public final class Mobility {
  private static final String GROUP = "mobility";

  private final Team.Findings found;

  Mobility(Team.Findings found) {
    this.found = found;
  }

  /** Column {@code j} is minus the fluid's forces and torques under the unit motion {@code j}. */
  public double[][] resistance() {
    return found.rows(GROUP, "resistance");
  }

  /** The inverse of the resistance. It is empty if the fluid does not resist some motion. */
  public Optional<double[][]> matrix() {
    return Optional.of(found.rows(GROUP, "matrix")).filter(rows -> rows.length > 0);
  }

  /** For each body, the centroid of its surface. Rotations and torques are about it. */
  public double[][] centres() {
    return found.rows(GROUP, "centres");
  }

  /** The {@link Flow#meshError} of the first flow. */
  public OptionalDouble meshError() {
    return Team.unlessUnknown(found.meshError());
  }

  /**
   * The error bars by their figures' names, such as {@code mobility.resistance.0.1}.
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
}
