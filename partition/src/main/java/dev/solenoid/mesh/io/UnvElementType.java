package dev.solenoid.mesh.io;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One of the elements of I-deas' universal format. A parabolic one lists its nodes round its base,
 * then those half way up, then round its top.
 *
 * @param positions where each of its nodes goes in VTK's order
 */
record UnvElementType(Shape shape, List<Integer> positions) {
  private static final List<UnvElementType> ALL =
      List.of(
          linear(Shape.LINE),
          linear(Shape.TRIANGLE),
          linear(Shape.QUADRILATERAL),
          linear(Shape.TETRAHEDRON),
          linear(Shape.PYRAMID),
          linear(Shape.PRISM),
          linear(Shape.HEXAHEDRON),
          new UnvElementType(Shape.LINE, List.of(0, 2, 1)),
          new UnvElementType(Shape.TRIANGLE, List.of(0, 3, 1, 4, 2, 5)),
          new UnvElementType(Shape.QUADRILATERAL, List.of(0, 4, 1, 5, 2, 6, 3, 7)),
          new UnvElementType(Shape.TETRAHEDRON, List.of(0, 4, 1, 5, 2, 6, 7, 8, 9, 3)),
          new UnvElementType(
              Shape.PRISM, List.of(0, 6, 1, 7, 2, 8, 12, 13, 14, 3, 9, 4, 10, 5, 11)),
          new UnvElementType(
              Shape.HEXAHEDRON,
              List.of(0, 8, 1, 9, 2, 10, 3, 11, 16, 17, 18, 19, 4, 12, 5, 13, 6, 14, 7, 15)));

  private static UnvElementType linear(Shape shape) {
    return new UnvElementType(shape, IntStream.range(0, shape.corners).boxed().toList());
  }

  static Optional<UnvElementType> of(int descriptor, int nodes) {
    int dimension = dimension(descriptor);
    // Gmsh gives these to tetrahedra of any order, and a cubic one has a hexahedron's 20 nodes.
    boolean tetrahedron = descriptor == 111 || descriptor == 118;
    return ALL.stream()
        .filter(type -> type.shape.dimension == dimension && type.positions.size() == nodes)
        .filter(type -> !tetrahedron || type.shape == Shape.TETRAHEDRON)
        .findFirst();
  }

  /** Rods and beams, then plates and shells, then solids; the rest are springs and the like. */
  private static int dimension(int descriptor) {
    if (descriptor <= 32) {
      return 1;
    }
    if (descriptor <= 96) {
      return 2;
    }
    return descriptor <= 119 || descriptor == 312 ? 3 : -1;
  }

  @Nullable NodeLayout layout() {
    int nodes = positions.size();
    return NodeLayout.of(NodeOrder.VTK, shape, nodes > shape.corners ? 2 : 1, nodes);
  }
}
