package dev.solenoid.mesh.io;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Cuts each quadrilateral side along the diagonal from its first vertex in some order. That depends
 * on the side alone, so two cells and a boundary element agree on it.
 *
 * @param rank each vertex's place in the order; no two are equal
 */
record Diagonals(int[] rank) {
  /** The position in {@code vertices} of the one that comes first. */
  int first(int[] vertices) {
    int first = 0;
    for (int i = 1; i < vertices.length; i++) {
      first = rank[vertices[i]] < rank[vertices[first]] ? i : first;
    }
    return first;
  }

  /** Adds the simplices of a side, turning as it does. What has collapsed is left out. */
  void split(int[] side, IntArrayList simplices) {
    if (side.length < 4) {
      addUnlessCollapsed(simplices, side);
    } else if (side[0] != side[2] && side[1] != side[3]) {
      int first = first(side);
      int opposite = side[(first + 2) % 4];
      addUnlessCollapsed(simplices, side[first], side[(first + 1) % 4], opposite);
      addUnlessCollapsed(simplices, side[first], opposite, side[(first + 3) % 4]);
    }
  }

  private static void addUnlessCollapsed(IntArrayList simplices, int... corners) {
    for (int i = 0; i < corners.length; i++) {
      if (corners[i] == corners[(i + 1) % corners.length]) {
        return;
      }
    }
    simplices.addElements(simplices.size(), corners);
  }
}
