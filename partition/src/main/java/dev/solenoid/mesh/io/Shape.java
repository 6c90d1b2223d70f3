package dev.solenoid.mesh.io;

/** The kinds of element that mesh files hold. Corners are in Gmsh's order, or its mirror image. */
enum Shape {
  POINT(0, 1, "point", "points"),
  LINE(1, 2, "line", "lines"),
  TRIANGLE(2, 3, "triangle", "triangles"),
  QUADRILATERAL(2, 4, "quadrilateral", "quadrilaterals"),
  TETRAHEDRON(3, 4, "tetrahedron", "tetrahedra"),
  PYRAMID(3, 5, "pyramid", "pyramids"),
  PRISM(3, 6, "prism", "prisms"),
  HEXAHEDRON(3, 8, "hexahedron", "hexahedra");

  private static final int[][] NO_SIDES = {};
  private static final int[][] QUADRILATERAL_SIDES = {{0, 1}, {1, 2}, {2, 3}, {3, 0}};
  private static final int[][] PYRAMID_SIDES = {
    {0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}
  };
  private static final int[][] PRISM_SIDES = {
    {0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}
  };
  private static final int[][] HEXAHEDRON_SIDES = {
    {0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}
  };

  final int dimension;
  final int corners;
  final String singular;
  final String plural;

  Shape(int dimension, int corners, String singular, String plural) {
    this.dimension = dimension;
    this.corners = corners;
    this.singular = singular;
    this.plural = plural;
  }

  boolean isSimplex() {
    return corners == dimension + 1;
  }

  /** The corners of each side, all turning the same way. A simplex is never cut, and lists none. */
  int[][] sidesToCut() {
    return switch (this) {
      case QUADRILATERAL -> QUADRILATERAL_SIDES;
      case PYRAMID -> PYRAMID_SIDES;
      case PRISM -> PRISM_SIDES;
      case HEXAHEDRON -> HEXAHEDRON_SIDES;
      case POINT, LINE, TRIANGLE, TETRAHEDRON -> NO_SIDES;
    };
  }
}
