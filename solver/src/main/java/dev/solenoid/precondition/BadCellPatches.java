package dev.solenoid.precondition;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.mesh.CellShape;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.ints.IntAVLTreeSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntSortedSet;
import java.util.ArrayList;
import java.util.List;

/**
 * Chooses where the smoother solves exactly. A badly shaped cell ties its facets together so
 * tightly that relaxing them one by one stalls; its patch is its facets and its neighbours'.
 */
final class BadCellPatches {
  /** The patches may always take this many numbers, and beyond it as many as the matrix has. */
  private static final long LEAST_BUDGET = 4_000_000;

  private BadCellPatches() {}

  /** The owned facets of each patch, worst cell first, as far as the memory budget goes. */
  static List<int[]> find(Spaces spaces) {
    DistributedMesh mesh = spaces.mesh();
    int d = mesh.dimension();
    double[] corners = new double[d * (d + 1)];
    double[] badness = new double[mesh.cellCount()];
    IntArrayList bad = new IntArrayList();
    for (int cell = 0; cell < badness.length; cell++) {
      badness[cell] = CellShape.distortion(d, mesh.cellCorners(cell, corners));
      if (badness[cell] > CellShape.BAD_DISTORTION) {
        bad.add(cell);
      }
    }
    bad.sort((a, b) -> Double.compare(badness[b], badness[a]));
    long size = spaces.layout().blockSize();
    long budget = Math.max(LEAST_BUDGET, badness.length * size * size * d * (d + 1) / 2);
    List<int[]> patches = new ArrayList<>();
    for (int cell : bad.toIntArray()) {
      int[] facets = facetsAround(spaces, cell);
      budget -= facets.length * size * facets.length * size / 2;
      if (budget < 0) {
        break;
      }
      patches.add(facets);
    }
    return patches;
  }

  private static int[] facetsAround(Spaces spaces, int cell) {
    DistributedMesh mesh = spaces.mesh();
    IntSortedSet facets = new IntAVLTreeSet();
    for (int f = 0; f <= mesh.dimension(); f++) {
      for (int side = 0; side < 2; side++) {
        int neighbour = mesh.facetCell(mesh.cellFacet(cell, f), side);
        for (int g = 0; g <= mesh.dimension() && neighbour >= 0; g++) {
          int facet = mesh.cellFacet(neighbour, g);
          if (facet < mesh.facets().ownedCount() && !spaces.isFixed(facet)) {
            facets.add(facet);
          }
        }
      }
    }
    return facets.toIntArray();
  }
}
