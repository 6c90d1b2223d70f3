package dev.solenoid.mesh.io;

import java.util.List;

/**
 * The cells of a file that were cut into simplices.
 *
 * @param kinds those that the file has
 * @param addedVertices how many of the cells needed a vertex at their centre
 */
public record CutCells(List<Kind> kinds, int addedVertices) {
  /** How many cells of one shape were cut. */
  public record Kind(String singular, String plural, int count) {}
}
