package dev.solenoid.particles;

import dev.solenoid.fault.Origin;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is stated of some particles.
 *
 * @param from the boundary over whose inflow {@code count} of them are spread; empty if they start
 *     at the {@code points}
 * @param maxTime zero for the default
 * @param bead null for tracers
 */
public record Release(
    String name,
    String from,
    int count,
    List<double[]> points,
    double maxTime,
    @Nullable Bead bead,
    Origin origin) {
  /** Rank 0 keeps a row for each. */
  public static final int MOST = 1_000_000;

  public static final int DEFAULT_COUNT = 1000;

  /**
   * A sphere under Stokes drag and buoyancy.
   *
   * @param gravity its acceleration; empty for none
   */
  public record Bead(double diameter, double density, double[] gravity) {}

  /** What messages call it. */
  public String key() {
    return "particles." + name;
  }
}
