package dev.solenoid.cli;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Medit files of a grid on the unit square or cube, with the vertices numbered at random. */
final class MeditGrid {
  /** The corners of a box: bit 0 is x, bit 1 is y and bit 2 is z. */
  static final int[][] QUADRILATERALS = {{0, 1, 3, 2}};

  static final int[][] HEXAHEDRA = {{0, 1, 3, 2, 4, 5, 7, 6}};
  static final int[][] PRISMS = {{0, 1, 3, 4, 5, 7}, {0, 2, 3, 4, 6, 7}};
  static final int[][] COLLAPSED_HEXAHEDRA = {{0, 1, 3, 3, 4, 5, 7, 7}, {0, 0, 2, 3, 4, 4, 6, 7}};

  private MeditGrid() {}

  /** The cells have reference 1. In a grid of hexahedra, the side z = 0 has reference 5. */
  static String of(int[] counts, String keyword, int[][] cellsOfBox, UnaryOperator<double[]> move) {
    int dimension = counts.length;
    int[] strides = {1, counts[0] + 1, (counts[0] + 1) * (counts[1] + 1)};
    int vertices = Arrays.stream(counts).reduce(1, (product, count) -> product * (count + 1));
    List<Integer> number = new ArrayList<>(IntStream.rangeClosed(1, vertices).boxed().toList());
    Collections.shuffle(number, new Random(2));
    String[] points = new String[vertices];
    List<String> cells = new ArrayList<>();
    List<String> floor = new ArrayList<>();
    for (int vertex = 0; vertex < vertices; vertex++) {
      double[] point = new double[dimension];
      for (int axis = 0; axis < dimension; axis++) {
        point[axis] = (double) (vertex / strides[axis] % (counts[axis] + 1)) / counts[axis];
      }
      if (Arrays.stream(point).allMatch(x -> x < 1)) {
        for (int[] corners : cellsOfBox) {
          cells.add(element(corners, vertex, strides, number) + " 1");
        }
        if (cellsOfBox == HEXAHEDRA && point[2] == 0) {
          floor.add(element(QUADRILATERALS[0], vertex, strides, number) + " 5");
        }
      }
      points[number.get(vertex) - 1] =
          Arrays.toString(move.apply(point)).replaceAll("[\\[\\],]", "") + " 0";
    }
    return ("MeshVersionFormatted 2\nDimension " + dimension + "\n")
        + section("Vertices", List.of(points))
        + section(keyword, cells)
        + section("Quadrilaterals", floor)
        + "End\n";
  }

  private static String element(int[] corners, int origin, int[] strides, List<Integer> number) {
    return Arrays.stream(corners)
        .map(bits -> origin + (bits & 1) + (bits >> 1 & 1) * strides[1] + (bits >> 2) * strides[2])
        .mapToObj(vertex -> number.get(vertex).toString())
        .collect(Collectors.joining(" "));
  }

  private static String section(String keyword, List<String> rows) {
    return keyword + "\n" + rows.size() + "\n" + String.join("\n", rows) + "\n";
  }
}
