package dev.solenoid.mesh.io;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one of Gmsh's element type numbers stands for. The corners are the first nodes. */
record GmshElementType(Shape shape, int nodes) {
  private static final Map<Integer, GmshElementType> BY_NUMBER = byNumber();

  /** The type with this number, or null if it is unknown. */
  static @Nullable GmshElementType of(int number) {
    return BY_NUMBER.get(number);
  }

  private static Map<Integer, GmshElementType> byNumber() {
    Map<Integer, GmshElementType> types = new HashMap<>();
    for (Shape shape : Shape.values()) {
      for (int[] numberAndNodes : typesOf(shape)) {
        types.put(numberAndNodes[0], new GmshElementType(shape, numberAndNodes[1]));
      }
    }
    return types;
  }

  private static int[][] typesOf(Shape shape) {
    return switch (shape) {
      case POINT -> new int[][] {{15, 1}};
      case LINE -> new int[][] {{1, 2}, {8, 3}, {26, 4}, {27, 5}, {28, 6}};
      case TRIANGLE ->
          new int[][] {{2, 3}, {9, 6}, {20, 9}, {21, 10}, {22, 12}, {23, 15}, {24, 15}, {25, 21}};
      case QUADRILATERAL ->
          new int[][] {
            {3, 4}, {10, 9}, {16, 8}, {36, 16}, {37, 25}, {38, 36}, {39, 12}, {40, 16}, {41, 20}
          };
      case TETRAHEDRON ->
          new int[][] {
            {4, 4}, {11, 10}, {29, 20}, {30, 35}, {31, 56}, {32, 22}, {33, 28}, {137, 16}
          };
      case PYRAMID ->
          new int[][] {
            {7, 5}, {14, 14}, {19, 13}, {118, 30}, {119, 55}, {120, 91}, {125, 21}, {126, 29},
            {127, 37}
          };
      case PRISM ->
          new int[][] {
            {6, 6},
            {13, 18},
            {18, 15},
            {90, 40},
            {91, 75},
            {106, 126},
            {111, 24},
            {112, 33},
            {113, 42}
          };
      case HEXAHEDRON ->
          new int[][] {
            {5, 8}, {12, 27}, {17, 20}, {92, 64}, {93, 125}, {94, 216}, {99, 32}, {100, 44},
            {101, 56}
          };
    };
  }
}
