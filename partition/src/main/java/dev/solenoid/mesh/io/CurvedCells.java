package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.MeshBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.LongToIntFunction;

/**
 * Decides what becomes of a file's nodes of higher order, and says so if they are not as listed.
 */
final class CurvedCells {
  private static final String FLAT = " Only the corners are used: sides are flat.";

  /** The remedy wherever a file's curvature is not used. */
  static final String SMOOTH = " To round a boundary, give it smooth = true.";

  private final HigherNodes higher;
  private final Elements cells;
  private final IntFunction<String> origin;
  private final int[][] nodes;
  private final int nodeCount;

  /**
   * Refuses cells that do not start with their corners.
   *
   * @param positions three numbers for each node
   * @param vertexOfTag gives -1 for a tag that the file does not define
   * @param origin says where a cell is in the file
   */
  CurvedCells(
      HigherNodes higher,
      Elements cells,
      double[] positions,
      LongToIntFunction vertexOfTag,
      IntFunction<String> origin) {
    this.higher = higher;
    this.cells = cells;
    this.origin = origin;
    nodeCount = positions.length / 3;
    nodes = higher.resolve(cells, vertexOfTag, origin);
    OptionalInt offender = CornersFirst.offender(positions, cells, nodes);
    if (offender.isPresent()) {
      throw new InputException(
          origin.apply(offender.getAsInt())
              + ": the order of the nodes is not the format's: this "
              + cells.shapes().get(offender.getAsInt()).singular
              + " of higher order does not start with its corners, nor do most others. Export the"
              + " mesh with linear cells.");
    }
  }

  /** Gives their shape to the pieces that the cells were cut into. */
  void addTo(MeshBuilder builder, CellCutter cutter) {
    if (higher.hasUnknown()) {
      builder.note(
          "Some cells are of higher order, in a form whose other nodes Solenoid cannot place."
              + FLAT
              + SMOOTH);
      return;
    }
    int dimension = cells.shapes().get(0).dimension;
    double[] coordinates = Arrays.copyOf(cutter.coordinates(), nodeCount * dimension);
    List<NodeLayout> layouts = higher.layouts(cells);
    NodeSorter sorter = new NodeSorter(dimension, coordinates, layouts, nodes);
    if (sorter.unsorted().isPresent()) {
      builder.note(
          "The order of the nodes is not the format's, and their places do not tell the right one: "
              + describe(sorter.unsorted().getAsInt(), cutter)
              + " and a neighbour put one node on different edges or faces."
              + FLAT
              + SMOOTH);
      return;
    }
    int[] sorted = sorter.sorted();
    if (sorted.length > 0) {
      builder.note(
          "The order of the nodes is not the format's in "
              + Wording.count(sorted.length, "cell")
              + " of higher order, such as "
              + describe(sorted[0], cutter)
              + ". Each node is taken for the edge or face on which it lies.");
    }
    FileCurvature curvature = new FileCurvature(dimension, coordinates, layouts, sorter::nodesOf);
    builder.curving((mesh, pieceOfCell) -> curvature.of(mesh, cutter, pieceOfCell));
  }

  private String describe(int cell, CellCutter cutter) {
    return cutter.describe(cell) + " (" + origin.apply(cell) + ")";
  }
}
