package dev.solenoid.mesh.io;

import java.util.Arrays;
import java.util.List;

/**
 * How a format lists the nodes of a cell of higher order: the corners, then those inside each edge,
 * each face, and the cell. A word of digits below is the corners of one edge or face.
 */
enum NodeOrder {
  GMSH,
  VTK,
  /** Only for triangles and tetrahedra of degree 2. */
  NETGEN;

  List<int[]> edges(Shape shape) {
    return words(
        switch (shape) {
          case POINT, LINE -> "";
          case TRIANGLE -> this == NETGEN ? "12 02 01" : "01 12 20";
          case QUADRILATERAL -> "01 12 23 30";
          case TETRAHEDRON ->
              this == NETGEN ? "01 02 03 12 13 23" : pick("01 12 20 30 32 31", "01 12 20 03 13 23");
          case PYRAMID -> pick("01 03 04 12 14 23 24 34", "01 12 23 30 04 14 24 34");
          case PRISM -> pick("01 02 03 12 14 25 34 35 45", "01 12 20 34 45 53 03 14 25");
          case HEXAHEDRON ->
              pick("01 03 04 12 15 23 26 37 45 47 56 67", "01 12 23 30 45 56 67 74 04 15 26 37");
        });
  }

  List<int[]> faces(Shape shape) {
    return words(
        switch (shape) {
          case POINT, LINE -> "";
          case TRIANGLE -> "012";
          case QUADRILATERAL -> "0123";
          case TETRAHEDRON -> pick("021 013 032 312", "013 231 032 021");
          case PYRAMID -> "014 304 124 234 0321";
          case PRISM -> pick("021 345 0143 0352 1254", "012 345 0143 1254 2035");
          case HEXAHEDRON -> pick("0321 0154 0473 1265 2376 4567", "0473 1265 0154 3267 0123 4567");
        });
  }

  private String pick(String ofGmsh, String ofVtk) {
    return this == GMSH ? ofGmsh : ofVtk;
  }

  private static List<int[]> words(String text) {
    return Arrays.stream(text.split(" ", -1))
        .filter(word -> !word.isEmpty())
        .map(word -> word.chars().map(digit -> digit - '0').toArray())
        .toList();
  }
}
