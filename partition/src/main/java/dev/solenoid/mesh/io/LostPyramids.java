package dev.solenoid.mesh.io;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/** Finds the trace that a dropped pyramid leaves: a quadrilateral whose edges are tetrahedra's. */
final class LostPyramids {
  private static final int CORNERS = 4;

  private final LongArrayList quadrilaterals = new LongArrayList();
  private final LongArrayList tetrahedra = new LongArrayList();
  private boolean hasPyramids;

  private record Edge(long low, long high) {
    static Edge of(LongArrayList corners, int first, int second) {
      long from = corners.getLong(first);
      long to = corners.getLong(second);
      return new Edge(Math.min(from, to), Math.max(from, to));
    }
  }

  /** Takes an element whose first nodes are its corners. */
  void add(Shape shape, long[] nodes) {
    switch (shape) {
      case QUADRILATERAL -> quadrilaterals.addElements(quadrilaterals.size(), nodes, 0, CORNERS);
      case TETRAHEDRON -> tetrahedra.addElements(tetrahedra.size(), nodes, 0, CORNERS);
      default -> hasPyramids |= shape == Shape.PYRAMID;
    }
  }

  boolean areLikely() {
    if (hasPyramids || quadrilaterals.isEmpty() || tetrahedra.isEmpty()) {
      return false;
    }
    Set<Edge> others = new HashSet<>();
    for (int corner = 0; corner < quadrilaterals.size(); corner++) {
      others.add(edgeFrom(corner));
    }
    for (int corner = 0; corner < tetrahedra.size(); corner++) {
      for (int earlier = corner - corner % CORNERS; earlier < corner; earlier++) {
        others.remove(Edge.of(tetrahedra, earlier, corner));
      }
    }
    return IntStream.range(0, quadrilaterals.size() / CORNERS)
        .anyMatch(
            face ->
                IntStream.range(face * CORNERS, (face + 1) * CORNERS)
                    .noneMatch(corner -> others.contains(edgeFrom(corner))));
  }

  /** The edge of a quadrilateral that leads to its next corner. */
  private Edge edgeFrom(int corner) {
    return Edge.of(quadrilaterals, corner, corner - corner % CORNERS + (corner + 1) % CORNERS);
  }
}
