package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one of VTK's cell type numbers stands for. The corners are the first nodes. VTK's wedge is
 * the mirror image of Gmsh's prism, which cutting allows.
 */
record VtkCellType(Shape shape, int nodes) {
  private static final int POLY_LINE = 4;
  private static final int TRIANGLE_STRIP = 6;
  private static final int EMPTY = 0;
  private static final int VERTEX = 1;
  private static final int POLY_VERTEX = 2;
  private static final int POLYGON = 7;
  private static final int PIXEL = 8;
  private static final int VOXEL = 11;

  /** The number of nodes of a Lagrange or Bezier cell, which may have any order. */
  private static final int ANY = -1;

  /**
   * Hands on the elements that a cell stands for: none, one, or the links of a chain.
   *
   * @param fault makes the refusal of this cell for a cause
   */
  static void expand(
      int number,
      long[] nodes,
      BiConsumer<Shape, long[]> elements,
      Function<String, InputException> fault) {
    switch (number) {
      case EMPTY, VERTEX, POLY_VERTEX -> {}
      case POLY_LINE -> chain(Shape.LINE, nodes, elements);
      case TRIANGLE_STRIP -> chain(Shape.TRIANGLE, nodes, elements);
      default -> {
        VtkCellType type = of(number, nodes.length);
        if (type == null) {
          throw fault.apply(
              "the cell is " + unknown(number, nodes.length) + ". " + RawMesh.KNOWN_CELLS);
        }
        if (type.nodes == ANY ? nodes.length < type.shape.corners : nodes.length != type.nodes) {
          throw fault.apply(
              "a "
                  + type.shape.singular
                  + " of VTK's type "
                  + number
                  + " cannot have "
                  + Wording.count(nodes.length, "point"));
        }
        elements.accept(
            type.shape, number == PIXEL || number == VOXEL ? aroundTheFaces(nodes) : nodes);
      }
    }
  }

  /** The layout of a quadratic cell, or of a Lagrange triangle or tetrahedron; else null. */
  static @Nullable NodeLayout layout(int number, Shape shape, int nodes) {
    int degree =
        switch (number) {
          case 22, 23, 24, 25, 26, 27, 28, 29, 32 -> 2;
          case 69 -> 2 + List.of(6, 10, 15, 21, 28).indexOf(nodes);
          case 71 -> 2 + List.of(10, 20, 35, 56, 84).indexOf(nodes);
          default -> 1;
        };
    return NodeLayout.of(NodeOrder.VTK, shape, degree, nodes);
  }

  /** The shape of a type whose nodes are its corners in the usual order; else null. */
  static @Nullable Shape linear(int number) {
    VtkCellType type = number == PIXEL || number == VOXEL ? null : of(number, 0);
    return type != null && type.nodes == type.shape.corners ? type.shape : null;
  }

  static void chain(Shape link, long[] nodes, BiConsumer<Shape, long[]> elements) {
    for (int first = 0; first + link.corners <= nodes.length; first++) {
      long[] corners = Arrays.copyOfRange(nodes, first, first + link.corners);
      // A strip turns by repeating a point.
      if (Arrays.stream(corners).distinct().count() == link.corners) {
        elements.accept(link, corners);
      }
    }
  }

  /** Pixels and voxels list their corners row by row. */
  private static long[] aroundTheFaces(long[] rows) {
    long[] around = rows.clone();
    for (int face = 0; face < rows.length; face += 4) {
      around[face + 2] = rows[face + 3];
      around[face + 3] = rows[face + 2];
    }
    return around;
  }

  private static @Nullable VtkCellType of(int number, int nodes) {
    return switch (number) {
      case 3 -> new VtkCellType(Shape.LINE, 2);
      case 21 -> new VtkCellType(Shape.LINE, 3);
      case 35 -> new VtkCellType(Shape.LINE, 4);
      case 68, 75 -> new VtkCellType(Shape.LINE, ANY);
      case 5 -> new VtkCellType(Shape.TRIANGLE, 3);
      case 22 -> new VtkCellType(Shape.TRIANGLE, 6);
      case 34 -> new VtkCellType(Shape.TRIANGLE, 7);
      case 69, 76 -> new VtkCellType(Shape.TRIANGLE, ANY);
      case POLYGON -> nodes == 3 ? of(5, nodes) : nodes == 4 ? of(9, nodes) : null;
      case PIXEL, 9 -> new VtkCellType(Shape.QUADRILATERAL, 4);
      case 30 -> new VtkCellType(Shape.QUADRILATERAL, 6);
      case 23 -> new VtkCellType(Shape.QUADRILATERAL, 8);
      case 28 -> new VtkCellType(Shape.QUADRILATERAL, 9);
      case 70, 77 -> new VtkCellType(Shape.QUADRILATERAL, ANY);
      case 10 -> new VtkCellType(Shape.TETRAHEDRON, 4);
      case 24 -> new VtkCellType(Shape.TETRAHEDRON, 10);
      case 71, 78 -> new VtkCellType(Shape.TETRAHEDRON, ANY);
      case 14 -> new VtkCellType(Shape.PYRAMID, 5);
      case 27 -> new VtkCellType(Shape.PYRAMID, 13);
      case 37 -> new VtkCellType(Shape.PYRAMID, 19);
      case 74, 81 -> new VtkCellType(Shape.PYRAMID, ANY);
      case 13 -> new VtkCellType(Shape.PRISM, 6);
      case 31 -> new VtkCellType(Shape.PRISM, 12);
      case 26 -> new VtkCellType(Shape.PRISM, 15);
      case 32 -> new VtkCellType(Shape.PRISM, 18);
      case 73, 80 -> new VtkCellType(Shape.PRISM, ANY);
      case VOXEL, 12 -> new VtkCellType(Shape.HEXAHEDRON, 8);
      case 25 -> new VtkCellType(Shape.HEXAHEDRON, 20);
      case 33 -> new VtkCellType(Shape.HEXAHEDRON, 24);
      case 29 -> new VtkCellType(Shape.HEXAHEDRON, 27);
      case 72, 79 -> new VtkCellType(Shape.HEXAHEDRON, ANY);
      default -> null;
    };
  }

  private static String unknown(int number, int nodes) {
    return switch (number) {
      case POLYGON, 36 -> "a polygon of " + Wording.count(nodes, "point");
      case 15 -> "a pentagonal prism";
      case 16 -> "a hexagonal prism";
      case 41, 42 -> "a general polyhedron";
      default -> "of VTK's type " + number;
    };
  }
}
