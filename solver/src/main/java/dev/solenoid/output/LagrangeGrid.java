package dev.solenoid.output;

import dev.solenoid.element.SimplexBasis;
import dev.solenoid.parallel.IndexMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntBinaryOperator;

/**
 * One rank's Lagrange cells, which share no nodes, with the fields on them.
 *
 * @param vertex the mesh's vertex at a corner of a cell, with the corners in VTK's order
 * @param arrays the points and the data, with an item for each cell
 * @param boundaryNames as in {@link Grid}
 */
record LagrangeGrid(
    IndexMap vertices,
    IntBinaryOperator vertex,
    int dimension,
    int degree,
    int cells,
    List<DataArray> arrays,
    List<String> boundaryNames) {

  /** As a piece of a file. */
  Grid grid() {
    int nodes = SimplexBasis.count(dimension, degree);
    List<DataArray> all = new ArrayList<>(arrays);
    all.addAll(LagrangeNodes.cells(dimension, nodes, cells));
    return new Grid((long) cells * nodes, cells, nodes, all, boundaryNames);
  }
}
