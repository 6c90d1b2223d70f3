package dev.solenoid.mesh.io;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads VTK's PolyData, the content of a .vtp file. */
final class PolyData {
  /** Cell arrays run through the sections in this order. */
  private static final List<String> SECTIONS = List.of("Verts", "Lines", "Polys", "Strips");

  private PolyData() {}

  /**
   * Takes a line, a triangle of a strip, or a polygon, and its cell's place in the piece's arrays.
   */
  interface Visitor {
    void accept(long[] nodes, int cell);
  }

  /** The polygons of a document, in the groups of a cell array: the named one, or a usual one. */
  static SurfaceFile surface(VtkDocument document, @Nullable String groupArray) throws IOException {
    if (!document.attribute("type").equals("PolyData")) {
      throw document.fault("a .vtp file must hold VTK's PolyData");
    }
    VtkNumbers numbers = new VtkNumbers(document);
    Optional<String> array = new VtuGroups(document, groupArray).ofSurfaces();
    DoubleArrayList points = new DoubleArrayList();
    List<int[]> polygons = new ArrayList<>();
    List<String> groups = new ArrayList<>();
    for (VtkPiece piece : document.pieces()) {
      if (piece.count("Polys") == 0 && piece.count("Strips") == 0) {
        continue;
      }
      int first = points.size() / 3;
      points.addElements(points.size(), numbers.reals(piece.points(), 3L * piece.count("Points")));
      int[] ids =
          array.isEmpty()
              ? new int[0]
              : numbers.integers(piece.array("CellData", array.get()), cellCount(piece));
      visit(
          piece,
          numbers,
          IntStream.range(first, points.size() / 3).toArray(),
          (nodes, cell) -> {
            if (nodes.length > 2) {
              polygons.add(Arrays.stream(nodes).mapToInt(Math::toIntExact).toArray());
              groups.add(array.isEmpty() ? "" : Integer.toString(ids[cell]));
            }
          });
    }
    if (!points.doubleStream().allMatch(Double::isFinite)) {
      throw document.fault("a coordinate is not finite");
    }
    return new SurfaceFile(points.toDoubleArray(), polygons, groups);
  }

  /** Hands on all elements of a piece but its vertices and its hidden cells. */
  static void visit(VtkPiece piece, VtkNumbers numbers, int[] nodeOfPoint, Visitor visitor)
      throws IOException {
    Map<String, VtkCellList> sections = new LinkedHashMap<>();
    for (String section : SECTIONS) {
      if (piece.count(section) > 0) {
        sections.put(section, new VtkCellList(piece, section, numbers));
      }
    }
    VtkGhosts ghosts = new VtkGhosts(piece, cellCount(piece), numbers);
    int count = 0;
    for (Map.Entry<String, VtkCellList> section : sections.entrySet()) {
      VtkCellList cells = section.getValue();
      for (int cell = 0; cell < cells.count(); cell++) {
        int index = count++;
        long[] nodes = cells.nodes(cell, nodeOfPoint);
        BiConsumer<Shape, long[]> links = (shape, link) -> visitor.accept(link, index);
        switch (ghosts.isHidden(index, cells.points(cell)) ? "" : section.getKey()) {
          case "Lines" -> VtkCellType.chain(Shape.LINE, nodes, links);
          case "Strips" -> VtkCellType.chain(Shape.TRIANGLE, nodes, links);
          case "Polys" -> visitor.accept(nodes, index);
          default -> {}
        }
      }
    }
  }

  private static int cellCount(VtkPiece piece) {
    return (int) Math.min(Integer.MAX_VALUE, SECTIONS.stream().mapToLong(piece::count).sum());
  }
}
