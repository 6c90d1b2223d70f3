package dev.solenoid.mesh.io;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes a mesh of a VTK unstructured grid. A place in it is a cell, counted through all pieces. */
final class VtuParser {
  private final Path file;
  private final VtkDocument document;
  private final VtkNumbers numbers;
  private final VtuGroups groups;
  private final RawMesh mesh;
  private final Map<Position, Integer> nodesOfEarlierPieces = new HashMap<>();
  private int nodeCount;
  private long cellCount;
  private long hidden;
  private long copies;

  private record Position(double x, double y, double z) {
    static Position of(double[] coordinates, int point, int components) {
      int start = point * components;
      // Adding 0 turns -0 into 0, which a record would tell apart.
      return new Position(
          coordinates[start] + 0.0,
          coordinates[start + 1] + 0.0,
          components == 3 ? coordinates[start + 2] + 0.0 : 0);
    }
  }

  /** {@code groupArray} names the cell array with the groups; if null, a usual one is taken. */
  VtuParser(Path file, InputStream content, @Nullable String groupArray) throws IOException {
    this.file = file;
    document = new VtkDocument(file, content);
    if (!document.attribute("type").equals("UnstructuredGrid")) {
      throw document.fault(ForeignFile.otherVtk(document.attribute("type")));
    }
    numbers = new VtkNumbers(document);
    groups = new VtuGroups(document, groupArray);
    mesh = new RawMesh(file.toString(), cell -> describe(file, cell));
  }

  RawMesh parse() throws IOException {
    SurfaceFolder surfaces = new SurfaceFolder(file);
    for (VtkPiece piece : document.pieces()) {
      if (piece.count("Cells") > 0) {
        int[] nodeOfPoint = readPoints(piece);
        readCells(piece, nodeOfPoint);
        surfaces.learnNodes(piece, numbers, nodeOfPoint);
      } else if (!piece.attributes().containsKey("NumberOfCells")) {
        throw piece.fault("the piece has no NumberOfCells");
      }
    }
    if (cellCount > 0 && hidden + copies == cellCount) {
      throw document.fault("every cell is marked as hidden or as a ghost, so no mesh is left");
    }
    if (copies > 0 && document.pieces().size() == 1) {
      mesh.note(
          ("The file has " + Wording.count(copies, "ghost cell") + ", left out as copies.")
              + " If it is one piece of a split mesh, the others are missing. "
              + ForeignFile.JOIN_PIECES);
    }
    if (mesh.hasBoundaryElements() && surfaces.isEmpty()) {
      groups.noteIfUnused().ifPresent(mesh::note);
    }
    surfaces.addTo(mesh);
    return mesh;
  }

  private static String describe(Path file, long cell) {
    return file + ", cell " + cell;
  }

  /**
   * Pieces repeat the points that they share, so a point on one of an earlier piece is that one.
   */
  private int[] readPoints(VtkPiece piece) throws IOException {
    VtkArray array = piece.points();
    int components = array.hasComponents(2) ? 2 : 3;
    if (!array.hasComponents(components)) {
      throw array.fault("of the points must have 3 components");
    }
    double[] coordinates = numbers.reals(array, (long) components * piece.count("Points"));
    int[] nodes = new int[coordinates.length / components];
    for (int point = 0; point < nodes.length; point++) {
      Position position = Position.of(coordinates, point, components);
      Integer earlier = nodesOfEarlierPieces.get(position);
      nodes[point] = earlier == null ? addNode(position) : earlier;
    }
    for (int point = 0; point < nodes.length && document.pieces().size() > 1; point++) {
      nodesOfEarlierPieces.putIfAbsent(Position.of(coordinates, point, components), nodes[point]);
    }
    return nodes;
  }

  private int addNode(Position position) {
    mesh.addNodeTag(nodeCount, cellCount);
    mesh.addNodePosition(position.x(), position.y(), position.z());
    return nodeCount++;
  }

  private void readCells(VtkPiece piece, int[] nodeOfPoint) throws IOException {
    VtkCellList cells = new VtkCellList(piece, "Cells", numbers);
    int[] types = numbers.integers(piece.array("Cells", "types"), cells.count());
    int[] ofSurfaces = groupNumbers(piece, groups.ofSurfaces());
    int[] ofVolumes =
        groups.ofVolumes().equals(groups.ofSurfaces())
            ? ofSurfaces
            : groupNumbers(piece, groups.ofVolumes());
    VtkGhosts ghosts = new VtkGhosts(piece, cells.count(), numbers);
    for (int cell = 0; cell < cells.count(); cell++) {
      long place = cellCount++;
      if (ghosts.isHidden(cell, cells.points(cell))) {
        hidden++;
        continue;
      }
      if (ghosts.isCopy(cell)) {
        copies++;
        continue;
      }
      int ofSurface = ofSurfaces[cell];
      int ofVolume = ofVolumes[cell];
      int type = types[cell];
      VtkCellType.expand(
          type,
          cells.nodes(cell, nodeOfPoint),
          (shape, nodes) ->
              mesh.addGroupElement(
                  shape,
                  VtkCellType.layout(type, shape, nodes.length),
                  nodes,
                  shape.dimension == 3 ? ofVolume : ofSurface,
                  place),
          cause -> new InputException(describe(file, place) + ": " + cause));
    }
  }

  private int[] groupNumbers(VtkPiece piece, Optional<String> array) throws IOException {
    int count = piece.count("Cells");
    return array.isEmpty()
        ? new int[count]
        : numbers.integers(piece.array("CellData", array.get()), count);
  }
}
