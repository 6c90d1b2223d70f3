package dev.solenoid.mesh.io;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The cells that a piece of a VTK file lists, but marks as no part of itself. */
final class VtkGhosts {
  private static final String TYPES = "vtkGhostType";

  /** What old versions of VTK, and VisIt, mark ghosts in: with any number but 0. */
  private static final List<String> LEVELS = List.of("vtkGhostLevels", "avtGhostZones");

  private static final int DUPLICATE_CELL = 1;
  private static final int REFINED_CELL = 8;
  private static final int HIDDEN_CELL = 32;
  private static final int HIDDEN_POINT = 2;

  private final int[] ofCells;
  private final int[] ofPoints;

  /** For a piece with so many cells in all its sections. */
  VtkGhosts(VtkPiece piece, int cells, VtkNumbers numbers) throws IOException {
    ofCells = marks(piece.find("CellData", TYPES), cells, numbers);
    ofPoints = marks(piece.find("PointData", TYPES), piece.count("Points"), numbers);
    for (String name : LEVELS) {
      int[] levels = marks(piece.find("CellData", name), cells, numbers);
      for (int cell = 0; cell < cells; cell++) {
        ofCells[cell] |= levels[cell] == 0 ? 0 : DUPLICATE_CELL;
      }
    }
  }

  private static int[] marks(Optional<VtkArray> array, int count, VtkNumbers numbers)
      throws IOException {
    return array.isEmpty() ? new int[count] : numbers.integers(array.get(), count);
  }

  static boolean isMark(String array) {
    return array.equals(TYPES) || LEVELS.contains(array);
  }

  /** Whether a cell is blanked, has a blanked point, or is covered by finer cells. */
  boolean isHidden(int cell, IntStream points) {
    return (ofCells[cell] & (HIDDEN_CELL | REFINED_CELL)) != 0
        || points.anyMatch(point -> (ofPoints[point] & HIDDEN_POINT) != 0);
  }

  /** Whether a cell is the copy of one in another piece. */
  boolean isCopy(int cell) {
    return (ofCells[cell] & DUPLICATE_CELL) != 0;
  }
}
