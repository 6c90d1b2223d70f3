package dev.solenoid.output;

import dev.solenoid.mesh.Cells;
import java.util.List;

/**
 * A VTK grid, or one rank's share of it, perhaps without cells.
 *
 * @param corners the points of each cell
 * @param boundaryNames what the numbers in its array {@code boundary} stand for, if it has that
 */
record Grid(
    long points, long cells, int corners, List<DataArray> arrays, List<String> boundaryNames) {
  static final String CONNECTIVITY = "connectivity";

  /** The plain size of one of its arrays. */
  long bytes(DataArray array) {
    long tuples =
        switch (array.section()) {
          case PointData, Points -> points;
          case CellData -> cells;
          case Cells -> array.name().equals(CONNECTIVITY) ? cells * corners : cells;
        };
    return tuples * array.bytesPerTuple();
  }
}
