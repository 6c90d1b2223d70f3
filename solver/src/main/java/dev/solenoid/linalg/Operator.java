package dev.solenoid.linalg;

/** A linear map between vectors that are spread over the ranks. */
@FunctionalInterface
public interface Operator {
  /** Overwrites the owned part of {@code y}, and leaves {@code x} as it is. Collective. */
  void apply(WorkVector x, WorkVector y);
}
