package dev.solenoid.model;

import dev.solenoid.particles.Release;

/** What is stated of all that the flow carries, by name and in the order in which it was given. */
public record Cargo(Entries<StatedScalar> scalars, Entries<Release> particles) {
  public static final Cargo NONE = new Cargo(new Entries<>(), new Entries<>());

  public Cargo with(StatedScalar scalar) {
    return new Cargo(scalars.with(scalar.name(), scalar), particles);
  }

  public Cargo with(Release release) {
    return new Cargo(scalars, particles.with(release.name(), release));
  }

  public boolean hasScalars() {
    return !scalars.asMap().isEmpty();
  }

  public boolean hasParticles() {
    return !particles.asMap().isEmpty();
  }
}
