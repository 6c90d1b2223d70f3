package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.element.CellField;
import dev.solenoid.problem.Physics;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a solve leaves, before it is turned into fields.
 *
 * @param physics with the viscosity that the flow has
 * @param forces on the boundary sides, without the hydrostatic force
 * @param streamFunction that of the scheme that solves for one
 */
public record Solved(
    Physics physics,
    State state,
    Reactions forces,
    Mismatch mismatch,
    Accuracy accuracy,
    Convergence convergence,
    Optional<CellField> streamFunction) {
  /** Whether it has converged to a fluid that moves nowhere. */
  boolean isAtRest() {
    return convergence.converged()
        && IntStream.range(0, accuracy.parts())
            .allMatch(part -> accuracy.balance().speed(part) == 0 || accuracy.isAtRest(part));
  }
}
