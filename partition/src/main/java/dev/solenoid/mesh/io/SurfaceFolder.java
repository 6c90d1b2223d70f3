package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The boundaries that SimVascular saves beside a mesh: {@code mesh-surfaces/NAME.vtp}. */
final class SurfaceFolder {
  private static final String NODE_IDS = "GlobalNodeID";
  private static final String EXTENSION = ".vtp";

  private final Path meshFile;
  private final Path folder;
  private final List<Path> files;
  private final Int2IntOpenHashMap nodeById = new Int2IntOpenHashMap();

  SurfaceFolder(Path meshFile) {
    this.meshFile = meshFile;
    folder = meshFile.resolveSibling("mesh-surfaces");
    files = list(folder, "\\" + EXTENSION);
    nodeById.defaultReturnValue(-1);
  }

  private static List<Path> list(Path folder, String ending) {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      // macOS leaves hidden namesakes in archives.
      return entries
          .filter(entry -> String.valueOf(entry.getFileName()).matches("(?is)[^.].*" + ending))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new InputException(folder + ": cannot list the folder of boundaries", e);
    }
  }

  boolean isEmpty() {
    return files.isEmpty();
  }

  /** Takes the ids of the points in a piece of the mesh. */
  void learnNodes(VtkPiece piece, VtkNumbers numbers, int[] nodeOfPoint) throws IOException {
    if (isEmpty()) {
      return;
    }
    VtkArray array = nodeIds(piece);
    int[] ids = numbers.integers(array, nodeOfPoint.length);
    for (int point = 0; point < ids.length; point++) {
      int before = nodeById.put(ids[point], nodeOfPoint[point]);
      if (before >= 0 && before != nodeOfPoint[point]) {
        throw array.fault("gives the id " + ids[point] + " to two points");
      }
    }
  }

  void addTo(RawMesh mesh) {
    list(folder, "\\.(vtu|vtk|vtp\\.gz)").stream()
        .findFirst()
        .ifPresent(
            other ->
                mesh.note(
                    Wording.printable(other.toString())
                        + " is not read: only the .vtp files in that folder are boundaries."));
    for (Path file : files) {
      if (!Files.isRegularFile(file)) {
        throw new InputException(file + ": this boundary is not a file");
      }
      String name = String.valueOf(file.getFileName());
      String boundary = name.substring(0, name.length() - EXTENSION.length());
      try (InputStream in = Files.newInputStream(file)) {
        read(
            new VtkDocument(file, Utf8Stream.of(in)),
            (shape, nodes) -> mesh.addToSurface(boundary, shape, nodes));
      } catch (IOException e) {
        throw new InputException(file + ": cannot read this boundary's file", e);
      }
    }
  }

  private void read(VtkDocument document, BiConsumer<Shape, long[]> elements) throws IOException {
    if (!document.attribute("type").equals("PolyData")) {
      throw document.fault("a boundary's file must hold VTK's PolyData");
    }
    VtkNumbers numbers = new VtkNumbers(document);
    for (VtkPiece piece : document.pieces()) {
      int[] nodeOfPoint = piece.count("Points") == 0 ? new int[0] : nodes(piece, numbers);
      PolyData.visit(
          piece,
          numbers,
          nodeOfPoint,
          (nodes, cell) -> elements.accept(polygon(piece, nodes.length), nodes));
    }
  }

  private int[] nodes(VtkPiece piece, VtkNumbers numbers) throws IOException {
    VtkArray array = nodeIds(piece);
    int[] ids = numbers.integers(array, piece.count("Points"));
    int[] nodes = new int[ids.length];
    for (int point = 0; point < ids.length; point++) {
      nodes[point] = nodeById.get(ids[point]);
      if (nodes[point] < 0) {
        throw array.fault(
            ("has the id " + ids[point] + ", which " + meshFile + " lacks.")
                + " Export the mesh and its surfaces together.");
      }
    }
    return nodes;
  }

  private VtkArray nodeIds(VtkPiece piece) {
    return piece
        .find("PointData", NODE_IDS)
        .orElseThrow(
            () ->
                piece.fault(
                    ("there is no point array " + NODE_IDS + ", which ties the files in " + folder)
                        + " to the mesh. If they belong to another mesh, move this one elsewhere."));
  }

  /** PolyData has no quadratic cells, so their sides are saved as polygons, corners first. */
  private static Shape polygon(VtkPiece piece, int nodes) {
    return switch (nodes) {
      case 2 -> Shape.LINE;
      case 3, 6 -> Shape.TRIANGLE;
      case 4, 8, 9 -> Shape.QUADRILATERAL;
      default ->
          throw piece.fault(
              "a polygon of " + Wording.count(nodes, "point") + " is not the side of a cell");
    };
  }
}
