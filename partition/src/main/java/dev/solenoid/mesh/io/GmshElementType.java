package dev.solenoid.mesh.io;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one of Gmsh's element type numbers stands for. The corners are the first nodes. */
record GmshElementType(Shape shape, int nodes, int degree) {
  private static final Map<Integer, GmshElementType> BY_NUMBER = byNumber();

  /** The type with this number, or null if it is unknown. */
  static @Nullable GmshElementType of(int number) {
    return BY_NUMBER.get(number);
  }

  /** The number of the type that has all nodes of a degree. */
  static int numberOf(Shape shape, int degree) {
    return Arrays.stream(typesOf(shape))
        .filter(row -> row[2] == degree)
        .max(Comparator.comparingInt(row -> row[1]))
        .orElseThrow()[0];
  }

  /** Null if the element has only corners, or is too low in dimension to be a cell. */
  @Nullable NodeLayout layout() {
    return NodeLayout.of(NodeOrder.GMSH, shape, degree, nodes);
  }

  private static Map<Integer, GmshElementType> byNumber() {
    Map<Integer, GmshElementType> types = new HashMap<>();
    for (Shape shape : Shape.values()) {
      for (int[] row : typesOf(shape)) {
        types.put(row[0], new GmshElementType(shape, row[1], row[2]));
      }
    }
    return types;
  }

  /** Each row is a type's number, its count of nodes and its degree. */
  private static int[][] typesOf(Shape shape) {
    return switch (shape) {
      case POINT -> new int[][] {{15, 1, 1}};
      case LINE ->
          new int[][] {{1, 2, 1}, {8, 3, 2}, {26, 4, 3}, {27, 5, 4}, {28, 6, 5}, {62, 7, 6}};
      case TRIANGLE ->
          new int[][] {
            {2, 3, 1},
            {9, 6, 2},
            {20, 9, 3},
            {21, 10, 3},
            {22, 12, 4},
            {23, 15, 4},
            {24, 15, 5},
            {25, 21, 5},
            {42, 28, 6}
          };
      case QUADRILATERAL ->
          new int[][] {
            {3, 4, 1},
            {10, 9, 2},
            {16, 8, 2},
            {36, 16, 3},
            {37, 25, 4},
            {38, 36, 5},
            {39, 12, 3},
            {40, 16, 4},
            {41, 20, 5}
          };
      case TETRAHEDRON ->
          new int[][] {
            {4, 4, 1},
            {11, 10, 2},
            {29, 20, 3},
            {30, 35, 4},
            {31, 56, 5},
            {32, 22, 4},
            {33, 28, 5},
            {71, 84, 6},
            {137, 16, 3}
          };
      case PYRAMID ->
          new int[][] {
            {7, 5, 1},
            {14, 14, 2},
            {19, 13, 2},
            {118, 30, 3},
            {119, 55, 4},
            {120, 91, 5},
            {125, 21, 3},
            {126, 29, 4},
            {127, 37, 5}
          };
      case PRISM ->
          new int[][] {
            {6, 6, 1},
            {13, 18, 2},
            {18, 15, 2},
            {90, 40, 3},
            {91, 75, 4},
            {106, 126, 5},
            {111, 24, 3},
            {112, 33, 4},
            {113, 42, 5}
          };
      case HEXAHEDRON ->
          new int[][] {
            {5, 8, 1},
            {12, 27, 2},
            {17, 20, 2},
            {92, 64, 3},
            {93, 125, 4},
            {94, 216, 5},
            {99, 32, 3},
            {100, 44, 4},
            {101, 56, 5}
          };
    };
  }
}
