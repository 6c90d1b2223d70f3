package dev.solenoid.mesh;

import dev.solenoid.fault.InputException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** A rectangle or cuboid, cut into equal boxes and those into simplices round their diagonal. */
public final class BoxMesh {
  // A simplex is a walk along edges from a box's low corner to its high one, an axis at a time.
  private static final int[][] WALKS_2D = {{0, 1}, {1, 0}};
  private static final int[][] WALKS_3D = {
    {0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}
  };
  private static final String[] SIDES = {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};

  private final int dimension;
  private final int[] counts;
  private final int[][] walks;
  private final int[] stride;

  private BoxMesh(int[] counts) {
    this.counts = counts;
    dimension = counts.length;
    walks = dimension == 2 ? WALKS_2D : WALKS_3D;
    stride = new int[dimension + 1];
    stride[0] = 1;
    for (int axis = 0; axis < dimension; axis++) {
      stride[axis + 1] = stride[axis] * (counts[axis] + 1);
    }
  }

  /**
   * The mesh from the origin to {@code size}, with {@code counts} boxes along the axes and the
   * boundaries xmin, xmax, ymin and so on.
   */
  public static Mesh of(int[] counts, double[] size) {
    checkInput(counts, size);
    BoxMesh box = new BoxMesh(counts);
    Mesh mesh = Mesh.adopt(counts.length, box.coordinates(size), box.cells());
    MeshCheck.run(mesh, cell -> "mesh.size");
    return mesh.withGroups(box.sides(mesh), Groups.NONE);
  }

  private static void checkInput(int[] counts, double[] size) {
    if (counts.length < 2 || counts.length > 3) {
      throw new InputException("mesh.box needs 2 or 3 counts, not " + counts.length);
    }
    if (size.length != counts.length) {
      throw new InputException(
          "mesh.size needs " + counts.length + " entries, like mesh.box, not " + size.length);
    }
    double cells = counts.length == 2 ? WALKS_2D.length : WALKS_3D.length;
    for (int axis = 0; axis < counts.length; axis++) {
      if (counts[axis] < 1) {
        throw new InputException("mesh.box needs counts of at least 1, not " + counts[axis]);
      }
      if (!(size[axis] > 0 && Double.isFinite(size[axis]))) {
        throw new InputException("mesh.size needs positive lengths, not " + size[axis]);
      }
      cells *= counts[axis];
    }
    if (cells > Mesh.MAX_CELLS) {
      throw new InputException(
          "mesh.box = "
              + Arrays.toString(counts)
              + " has more than the "
              + Mesh.MAX_CELLS
              + " cells that one rank can hold. Use a coarser box and refine it.");
    }
  }

  private int index(int vertex, int axis) {
    return vertex / stride[axis] % (counts[axis] + 1);
  }

  private double[] coordinates(double[] size) {
    double[] coordinates = new double[stride[dimension] * dimension];
    for (int vertex = 0; vertex < stride[dimension]; vertex++) {
      for (int axis = 0; axis < dimension; axis++) {
        double fraction = (double) index(vertex, axis) / counts[axis];
        coordinates[vertex * dimension + axis] = fraction * size[axis];
      }
    }
    return coordinates;
  }

  private int[] cells() {
    IntArrayList cells = new IntArrayList();
    for (int low = 0; low < stride[dimension]; low++) {
      if (!isLowCorner(low)) {
        continue;
      }
      for (int[] walk : walks) {
        int vertex = low;
        cells.add(vertex);
        for (int axis : walk) {
          vertex += stride[axis];
          cells.add(vertex);
        }
      }
    }
    return cells.toIntArray();
  }

  private boolean isLowCorner(int vertex) {
    for (int axis = 0; axis < dimension; axis++) {
      if (index(vertex, axis) == counts[axis]) {
        return false;
      }
    }
    return true;
  }

  private Groups sides(Mesh mesh) {
    Map<String, int[]> groups = new LinkedHashMap<>();
    for (int side = 0; side < 2 * dimension; side++) {
      int axis = side / 2;
      int level = side % 2 * counts[axis];
      IntArrayList members = new IntArrayList();
      for (int facet = 0; facet < mesh.facetCount(); facet++) {
        // No index falls along a walk, so the first and last corners decide.
        if (mesh.isExterior(facet)
            && index(mesh.facets().vertex(facet, 0), axis) == level
            && index(mesh.facets().vertex(facet, dimension - 1), axis) == level) {
          members.add(facet);
        }
      }
      groups.put(SIDES[side], members.toIntArray());
    }
    return new Groups(groups, Map.of());
  }
}
