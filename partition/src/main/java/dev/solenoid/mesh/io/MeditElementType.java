package dev.solenoid.mesh.io;

import java.util.List;
import java.util.Optional;

/**
 * One of Medit's sections of elements. A record is its nodes, corners first, and a reference.
 *
 * @param code what stands for the keyword in a binary file
 */
record MeditElementType(String keyword, int code, Shape shape, int nodes) {
  private static final List<MeditElementType> ALL =
      List.of(
          new MeditElementType("Edges", 5, Shape.LINE, 2),
          new MeditElementType("EdgesP2", 25, Shape.LINE, 3),
          new MeditElementType("EdgesP3", 92, Shape.LINE, 4),
          new MeditElementType("EdgesP4", 93, Shape.LINE, 5),
          new MeditElementType("Triangles", 6, Shape.TRIANGLE, 3),
          new MeditElementType("TrianglesP2", 24, Shape.TRIANGLE, 6),
          new MeditElementType("TrianglesP3", 90, Shape.TRIANGLE, 10),
          new MeditElementType("TrianglesP4", 91, Shape.TRIANGLE, 15),
          new MeditElementType("Quadrilaterals", 7, Shape.QUADRILATERAL, 4),
          new MeditElementType("QuadrilateralsQ2", 27, Shape.QUADRILATERAL, 9),
          new MeditElementType("QuadrilateralsQ3", 88, Shape.QUADRILATERAL, 16),
          new MeditElementType("QuadrilateralsQ4", 89, Shape.QUADRILATERAL, 25),
          new MeditElementType("Tetrahedra", 8, Shape.TETRAHEDRON, 4),
          new MeditElementType("TetrahedraP2", 30, Shape.TETRAHEDRON, 10),
          new MeditElementType("TetrahedraP3", 96, Shape.TETRAHEDRON, 20),
          new MeditElementType("TetrahedraP4", 97, Shape.TETRAHEDRON, 35),
          new MeditElementType("Pyramids", 49, Shape.PYRAMID, 5),
          new MeditElementType("PyramidsP2", 87, Shape.PYRAMID, 14),
          new MeditElementType("PyramidsP3", 100, Shape.PYRAMID, 30),
          new MeditElementType("PyramidsP4", 101, Shape.PYRAMID, 55),
          new MeditElementType("Prisms", 9, Shape.PRISM, 6),
          new MeditElementType("PrismsP2", 86, Shape.PRISM, 18),
          new MeditElementType("PrismsP3", 102, Shape.PRISM, 40),
          new MeditElementType("PrismsP4", 103, Shape.PRISM, 75),
          new MeditElementType("Hexahedra", 10, Shape.HEXAHEDRON, 8),
          new MeditElementType("HexahedraQ2", 33, Shape.HEXAHEDRON, 27),
          new MeditElementType("HexahedraQ3", 98, Shape.HEXAHEDRON, 64),
          new MeditElementType("HexahedraQ4", 99, Shape.HEXAHEDRON, 125),
          new MeditElementType("Prisms9", 200, Shape.PRISM, 9),
          new MeditElementType("Hexahedra12", 201, Shape.HEXAHEDRON, 12),
          new MeditElementType("Quadrilaterals6", 202, Shape.QUADRILATERAL, 6),
          // The spellings of older programs.
          new MeditElementType("Quadrangles", 7, Shape.QUADRILATERAL, 4),
          new MeditElementType("Tetraedra", 8, Shape.TETRAHEDRON, 4),
          new MeditElementType("Pentahedra", 9, Shape.PRISM, 6),
          new MeditElementType("Hexaedra", 10, Shape.HEXAHEDRON, 8));

  static Optional<MeditElementType> named(String keyword) {
    return ALL.stream().filter(type -> type.keyword.equalsIgnoreCase(keyword)).findFirst();
  }

  static Optional<MeditElementType> coded(int code) {
    return ALL.stream().filter(type -> type.code == code).findFirst();
  }
}
