package dev.solenoid.cad;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.Extent;
import dev.solenoid.mesh.Mesh;
import java.util.stream.IntStream;

/** The greatest size of a geometry's cells, from its measure and that of its boundary. */
record CellSize(int dimension, double volume, double area) {
  /** By dimension: the default's cells across the hydraulic diameter. */
  private static final int[] ACROSS = {0, 0, 10, 3};

  /** The default size gives about so many cells at the most, beside those of small features. */
  private static final int MOST_CELLS = 20_000;

  /** By dimension: the cells that Gmsh puts in a square or cube of their size. */
  private static final double[] PACKED = {0, 0, 2.3, 5};

  /** The heap's bytes for each cell of the largest mesh that is tried. */
  private static final int BYTES_PER_CELL = 1000;

  static CellSize of(Mesh mesh) {
    int[] exterior = IntStream.range(0, mesh.facetCount()).filter(mesh::isExterior).toArray();
    return new CellSize(mesh.dimension(), mesh.measure(), Extent.of(mesh, exterior).area());
  }

  static long cellsThatFit() {
    return Runtime.getRuntime().maxMemory() / BYTES_PER_CELL;
  }

  /**
   * The drawing's own, if its cells fit in the heap; by default a share of the hydraulic diameter
   * {@code 4 V / A}.
   */
  double chosenFor(Drawing drawing) {
    if (drawing.size() == 0) {
      return Math.max(4 * volume / area / ACROSS[dimension], giving(MOST_CELLS));
    }
    double least = giving(cellsThatFit());
    if (drawing.size() < least) {
      throw new InputException(
          drawing.path()
              + ": a mesh_size of "
              + Wording.number(drawing.size())
              + " gives more than the "
              + Wording.count(cellsThatFit(), "cell")
              + " that fit in the heap. It is in the geometry's units, before scale, and must be at least "
              + Wording.number(1.01 * least)
              + ". For more cells, use refine.");
    }
    return drawing.size();
  }

  private double giving(long cells) {
    return Math.pow(PACKED[dimension] * volume / (double) cells, 1.0 / dimension);
  }
}
