package dev.solenoid.output;

import dev.solenoid.element.SimplexBasis;
import dev.solenoid.mesh.Tiling;
import dev.solenoid.output.DataArray.NumberType;
import dev.solenoid.output.DataArray.Section;
import dev.solenoid.output.DataArray.Source;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Divides each Lagrange cell of degree {@code k} into the {@code k^d} linear cells between its
 * nodes. Cells share their points, which get the mean of the Lagrange cells' values.
 */
final class LinearGrid {
  /** VTK's line, triangle and tetrahedron, by dimension. */
  private static final byte[] CELL_TYPES = {0, 3, 5, 10};

  private final LagrangeGrid lagrange;
  private final IndexMap points;
  private final int[] pointOfNode;
  private final int nodes;
  private final List<int[]> children;

  private LinearGrid(LagrangeGrid lagrange) {
    this.lagrange = lagrange;
    SharedNodes shared = SharedNodes.of(lagrange);
    points = shared.points();
    pointOfNode = shared.ofNodes();
    nodes = SimplexBasis.count(lagrange.dimension(), lagrange.degree());
    children = Tiling.between(LagrangeNodes.of(lagrange.dimension(), lagrange.degree()));
  }

  /** This rank's share. The shares in the order of the ranks are the whole grid. Collective. */
  static Grid of(LagrangeGrid lagrange) {
    LinearGrid linear = new LinearGrid(lagrange);
    List<DataArray> arrays = new ArrayList<>();
    for (DataArray array : lagrange.arrays()) {
      arrays.add(
          array.section() == Section.CellData ? linear.onChildren(array) : linear.onPoints(array));
    }
    arrays.addAll(linear.cells());
    return new Grid(
        linear.points.ownedCount(),
        (long) lagrange.cells() * linear.children.size(),
        lagrange.dimension() + 1,
        arrays,
        lagrange.boundaryNames());
  }

  private DataArray onChildren(DataArray array) {
    Source source = (cell, out) -> children.forEach(child -> array.source().put(cell, out));
    return array.with(array.items(), children.size(), source);
  }

  /** Collective. */
  private DataArray onPoints(DataArray array) {
    int components = array.components();
    // After a point's sums comes their number of terms.
    int block = components + 1;
    double[] sums = new double[Math.multiplyExact(points.size(), block)];
    // A mean of equal coordinates could round a point off its plane.
    boolean takesOne = array.section() == Section.Points;
    for (int cell = 0; cell < lagrange.cells(); cell++) {
      ByteBuffer values = array.chunk(cell, 0);
      for (int node = 0; node < nodes; node++) {
        int at = pointOfNode[cell * nodes + node] * block;
        if (takesOne) {
          Arrays.fill(sums, at, at + block, 0);
        }
        for (int c = 0; c < components; c++) {
          sums[at + c] += array.type().get(values);
        }
        sums[at + components]++;
      }
    }
    if (!takesOne) {
      new Halo(points, block).addToOwners(sums);
    }
    Source means =
        (point, out) -> {
          for (int c = 0; c < components; c++) {
            array.type().put(sums[point * block + c] / sums[point * block + components], out);
          }
        };
    return array.with(points.ownedCount(), 1, means);
  }

  /** Collective. */
  private List<DataArray> cells() {
    int corners = lagrange.dimension() + 1;
    int count = children.size();
    long first = IndexMap.of(points.communicator(), lagrange.cells()).firstGlobal();
    Source connectivity =
        (cell, out) -> {
          for (int[] child : children) {
            for (int node : child) {
              out.putLong(points.global(pointOfNode[cell * nodes + node]));
            }
          }
        };
    Source offsets =
        (cell, out) -> {
          for (int child = 1; child <= count; child++) {
            out.putLong(((first + cell) * count + child) * corners);
          }
        };
    Source types = (cell, out) -> children.forEach(child -> out.put(CELL_TYPES[corners - 1]));
    int cells = lagrange.cells();
    return List.of(
        DataArray.ofCells(
            Grid.CONNECTIVITY, NumberType.Int64, cells, count * corners, connectivity),
        DataArray.ofCells("offsets", NumberType.Int64, cells, count, offsets),
        DataArray.ofCells("types", NumberType.UInt8, cells, count, types));
  }
}
