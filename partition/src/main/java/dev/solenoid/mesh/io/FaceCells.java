package dev.solenoid.mesh.io;

import dev.solenoid.fault.Wording;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Finds the corners of cells that a file gives only by their faces, as Fluent's does. */
final class FaceCells {
  private static final String REMEDY =
      RawMesh.KNOWN_CELLS
          + " Mesh without polyhedra and hanging nodes. If it has none, the file is truncated or damaged.";

  private final IntArrayList nodes = new IntArrayList();
  private final IntArrayList starts = IntArrayList.of(0);
  private final IntArrayList sides = new IntArrayList();
  private final LongArrayList places = new LongArrayList();
  private int cells;

  /** Adds a face, whose corners go round it. Cells count from 1, and 0 is none. */
  void add(int[] corners, int cell, int otherCell, long place) {
    nodes.addElements(nodes.size(), corners);
    starts.add(nodes.size());
    sides.add(cell);
    sides.add(otherCell);
    places.add(place);
    cells = Math.max(cells, Math.max(cell, otherCell));
  }

  /** The greatest number of a cell. */
  int cellCount() {
    return cells;
  }

  int faceCount() {
    return places.size();
  }

  /** Adds the cells to a mesh. The caller has checked that there are no more cells than faces. */
  void addTo(RawMesh mesh, IntUnaryOperator groupOfCell) {
    // The faces of each cell, as linked lists of sides.
    int[] last = new int[cells + 1];
    Arrays.fill(last, -1);
    int[] before = new int[sides.size()];
    for (int side = 0; side < before.length; side++) {
      before[side] = last[sides.getInt(side)];
      last[sides.getInt(side)] = side;
    }
    List<int[]> faces = new ArrayList<>();
    for (int cell = 1; cell <= cells; cell++) {
      faces.clear();
      for (int side = last[cell]; side >= 0; side = before[side]) {
        faces.add(nodesOf(side / 2));
      }
      // A number that no face has is that of a dead cell.
      if (!faces.isEmpty()) {
        long place = places.getLong(last[cell] / 2);
        Shape shape = shape(faces);
        int[] corners = shape == null ? new int[0] : corners(shape, faces);
        if (shape == null || !isClosed(corners, faces)) {
          throw mesh.fault(
              place,
              "this face's cell has "
                  + Wording.count(faces.size(), "face")
                  + ", which make no known shape. "
                  + REMEDY);
        }
        mesh.addGroupElement(
            shape,
            Arrays.stream(corners).asLongStream().toArray(),
            groupOfCell.applyAsInt(cell),
            place);
      }
    }
  }

  /** Adds a range of the faces to a mesh, as a group. */
  void addFacesTo(RawMesh mesh, int from, int to, int group) {
    for (int face = from; face < to; face++) {
      long[] corners = Arrays.stream(nodesOf(face)).asLongStream().toArray();
      Shape shape =
          corners.length == 2
              ? Shape.LINE
              : corners.length == 3 ? Shape.TRIANGLE : Shape.QUADRILATERAL;
      mesh.addGroupElement(shape, corners, group, places.getLong(face));
    }
  }

  private int[] nodesOf(int face) {
    return Arrays.copyOfRange(nodes.elements(), starts.getInt(face), starts.getInt(face + 1));
  }

  private static @Nullable Shape shape(List<int[]> faces) {
    int[] bySize = new int[5];
    faces.forEach(face -> bySize[face.length]++);
    if (bySize[2] > 0) {
      return faces.size() == 3 ? Shape.TRIANGLE : faces.size() == 4 ? Shape.QUADRILATERAL : null;
    }
    return switch (faces.size()) {
      case 4 -> bySize[4] == 0 ? Shape.TETRAHEDRON : null;
      case 5 -> bySize[4] == 1 ? Shape.PYRAMID : bySize[4] == 3 ? Shape.PRISM : null;
      case 6 -> bySize[4] == 6 ? Shape.HEXAHEDRON : null;
      default -> null;
    };
  }

  /** One face is the base, and each other corner is joined by an edge to one of the base's. */
  private static int[] corners(Shape shape, List<int[]> faces) {
    int baseSize = shape == Shape.PYRAMID ? 4 : shape == Shape.PRISM ? 3 : faces.get(0).length;
    int[] base = faces.stream().filter(face -> face.length == baseSize).findFirst().orElseThrow();
    int[] corners = Arrays.copyOf(base, shape.corners);
    for (int corner = baseSize; corner < corners.length; corner++) {
      int below = shape == Shape.QUADRILATERAL ? 3 - corner : corner - baseSize;
      corners[corner] = above(base[below], base, faces);
    }
    return corners;
  }

  private static int above(int node, int[] base, List<int[]> faces) {
    for (int[] face : faces) {
      int at = indexOf(node, face);
      for (int step = -1; step <= 1 && at >= 0; step += 2) {
        int next = face[Math.floorMod(at + step, face.length)];
        if (indexOf(next, base) < 0) {
          return next;
        }
      }
    }
    return node;
  }

  private static boolean isClosed(int[] corners, List<int[]> faces) {
    for (int[] face : faces) {
      for (int node : face) {
        if (indexOf(node, corners) < 0) {
          return false;
        }
      }
    }
    return !HigherNodes.repeats(corners);
  }

  private static int indexOf(int node, int[] among) {
    int at = among.length - 1;
    while (at >= 0 && among[at] != node) {
      at--;
    }
    return at;
  }
}
