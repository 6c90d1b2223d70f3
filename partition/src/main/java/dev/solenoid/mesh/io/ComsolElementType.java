package dev.solenoid.mesh.io;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One of the elements of COMSOL's files. They list the corners, and then any other nodes, by their
 * place in the reference cell: by z first, then by y, then by x.
 *
 * @param positions where each of its nodes goes in Gmsh's order
 */
record ComsolElementType(Shape shape, @Nullable NodeLayout layout, List<Integer> positions) {
  /** The type of this name, such as {@code tet} or {@code tet2}. */
  static Optional<ComsolElementType> named(String name) {
    boolean quadratic = name.endsWith("2");
    return Optional.ofNullable(
        switch (quadratic ? name.substring(0, name.length() - 1) : name) {
          case "vtx" -> new ComsolElementType(Shape.POINT, null, List.of(0));
          case "edg" ->
              new ComsolElementType(Shape.LINE, null, quadratic ? List.of(0, 1, 2) : List.of(0, 1));
          case "tri" -> of(Shape.TRIANGLE, quadratic ? 6 : 3, 0, 1, 2);
          case "quad" -> of(Shape.QUADRILATERAL, quadratic ? 9 : 4, 0, 1, 3, 2);
          case "tet" -> of(Shape.TETRAHEDRON, quadratic ? 10 : 4, 0, 1, 2, 4);
          case "pyr" -> of(Shape.PYRAMID, quadratic ? 14 : 5, 0, 1, 3, 2, 4);
          case "prism" -> of(Shape.PRISM, quadratic ? 18 : 6, 0, 1, 2, 4, 5, 6);
          case "hex" -> of(Shape.HEXAHEDRON, quadratic ? 27 : 8, 0, 1, 3, 2, 4, 5, 7, 6);
          default -> null;
        });
  }

  /** Each of Gmsh's {@code corners} is a corner of the unit cube, as {@code x + 2 y + 4 z}. */
  private static ComsolElementType of(Shape shape, int nodes, int... corners) {
    int degree = nodes > shape.corners ? 2 : 1;
    List<double[]> places = new NodeLayout(NodeOrder.GMSH, shape, degree, nodes).places;
    Comparator<Integer> order = Comparator.comparing(node -> node >= shape.corners);
    for (int axis = 2; axis >= 0; axis--) {
      int shift = axis;
      order =
          order.thenComparingDouble(
              node ->
                  IntStream.range(0, corners.length)
                      .mapToDouble(c -> places.get(node)[c] * ((corners[c] >> shift) & 1))
                      .sum());
    }
    return new ComsolElementType(
        shape,
        NodeLayout.of(NodeOrder.GMSH, shape, degree, nodes),
        IntStream.range(0, nodes).boxed().sorted(order).toList());
  }
}
