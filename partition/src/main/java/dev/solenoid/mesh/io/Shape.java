package dev.solenoid.mesh.io;

/** The kinds of element that mesh files hold. */
enum Shape {
  POINT(0, 1, "points"),
  LINE(1, 2, "lines"),
  TRIANGLE(2, 3, "triangles"),
  QUADRILATERAL(2, 4, "quadrilaterals"),
  TETRAHEDRON(3, 4, "tetrahedra"),
  PYRAMID(3, 5, "pyramids"),
  PRISM(3, 6, "prisms"),
  HEXAHEDRON(3, 8, "hexahedra");

  final int dimension;
  final int corners;
  final String plural;

  Shape(int dimension, int corners, String plural) {
    this.dimension = dimension;
    this.corners = corners;
    this.plural = plural;
  }

  boolean isSimplex() {
    return corners == dimension + 1;
  }
}
