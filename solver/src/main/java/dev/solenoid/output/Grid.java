package dev.solenoid.output;

import java.util.List;

/**
 * One rank's piece of a VTK grid, perhaps without cells.
 *
 * @param boundaryNames what the numbers in its array {@code boundary} stand for, if it has that
 */
record Grid(int cells, List<DataArray> arrays, List<String> boundaryNames) {}
