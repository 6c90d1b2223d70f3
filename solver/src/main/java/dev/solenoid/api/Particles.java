package dev.solenoid.api;

import dev.solenoid.particles.Release;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Particles to follow through a steady flow: tracers, unless they are made {@link #beads}. It is
 * immutable: each method returns a new one.
 */
public final class Particles {
  private final Release release;

  /**
   * Where one has gone. Places have an entry for each axis.
   *
   * @param boundary that by which it has left, or at which it has stopped; empty if it remains
   */
  public record End(double[] start, double[] end, double time, Optional<String> boundary) {}

  private Particles(Release release) {
    this.release = release;
  }

  /** So many, spread over a boundary by the flow rate that enters there. */
  public static Particles from(String name, String boundary, int count) {
    SolenoidException.require(!boundary.isEmpty(), "the particles need a boundary's name.");
    return of(name, boundary, count, List.of());
  }

  /** One at each point. */
  public static Particles at(String name, double[]... points) {
    SolenoidException.require(
        Arrays.stream(points).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite),
        "the particles' points must be finite.");
    return of(name, "", points.length, Arrays.stream(points).map(double[]::clone).toList());
  }

  private static Particles of(String name, String boundary, int count, List<double[]> points) {
    SolenoidException.require(
        count > 0 && count <= Release.MOST,
        "there must be from 1 to " + Release.MOST + " particles, not " + count + ".");
    return new Particles(new Release(name, boundary, count, points, 0, null, Setters.ORIGIN));
  }

  /**
   * How long each is followed at most; by default a hundred times as long as the fluid takes to
   * cross the mesh.
   */
  public Particles maxTime(double time) {
    SolenoidException.require(
        time > 0 && Double.isFinite(time), "maxTime must be positive, not " + time + ".");
    return with(time, release.bead());
  }

  /**
   * Spheres under Stokes drag and buoyancy, which stop when they touch a wall.
   *
   * @param gravity its acceleration, which needs {@link Stokes#density}; or nothing
   */
  public Particles beads(double diameter, double density, double... gravity) {
    SolenoidException.require(
        diameter > 0
            && density > 0
            && Double.isFinite(diameter + density + Arrays.stream(gravity).sum()),
        "a bead's diameter and density must be positive, and they and gravity finite.");
    return with(release.maxTime(), new Release.Bead(diameter, density, gravity.clone()));
  }

  private Particles with(double maxTime, Release.@Nullable Bead bead) {
    return new Particles(
        new Release(
            release.name(),
            release.from(),
            release.count(),
            release.points(),
            maxTime,
            bead,
            Setters.ORIGIN));
  }

  Release release() {
    return release;
  }
}
