package dev.solenoid.assembly;

import dev.solenoid.linalg.Operator;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;

/** A rank's part of the equations for a correction, in the basis that the Krylov method uses. */
public interface LinearSystem extends Operator {
  /** The length of this rank's part of a vector. */
  int unknowns();

  /** The system whose unknowns come first in a vector; any others have no load. */
  CondensedSystem condensed();

  /** Fills in the numbers, and shows each cell's matrices to an observer. Collective. */
  void assemble(Physics physics, CellObserver observer);

  /** The length of a product's result, which holds the ghost facets for a while. */
  default int room() {
    Spaces spaces = condensed().spaces();
    return Math.max(unknowns(), spaces.mesh().facets().size() * spaces.layout().blockSize());
  }
}
