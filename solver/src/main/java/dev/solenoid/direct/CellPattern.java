package dev.solenoid.direct;

import dev.solenoid.graph.Graph;

/**
 * Which unknowns one rank's cells have, in a matrix that is the sum of theirs. An unknown that
 * several ranks have may have another number on each.
 */
public interface CellPattern {
  /** What an unknown is to the order of elimination, which must leave no pivot zero. */
  enum Role {
    /** One whose own block can be inverted, such as a velocity. */
    PLAIN,
    /** A plain one that is the flow from a cell to another, or out of the mesh. */
    FLUX,
    /** A multiplier that has a pivot once the plain unknowns of its cells are eliminated. */
    MULTIPLIER,
    /** The multiplier of a cell's net flux: its mean pressure. A cell has at most one. */
    LEVEL
  }

  int unknowns();

  /** The cells, with a link between those that are neighbours. */
  Graph graph();

  /** The unknown of each row of a cell's matrix, or -1 for a row that is left out. */
  int[] rows(int cell);

  /** How many rows, in the cells of all ranks, are those of an unknown. */
  int occurrences(int unknown);

  Role role(int unknown);

  /** A number for an unknown on which all ranks agree. It is not negative. */
  long name(int unknown);
}
