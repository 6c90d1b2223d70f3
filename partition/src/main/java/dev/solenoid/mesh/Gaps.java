package dev.solenoid.mesh;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.UnaryOperator;

/** Measures how far flat facets lie from the round surfaces that they stand for. */
public final class Gaps {
  /** A height below this share of a cell's longest edge is round-off. */
  private static final double FLAT = 1e-9;

  private Gaps() {}

  /**
   * The mean distance of each facet from the mesh's own curved surface, and where that is flat,
   * from the one that smoothing would build.
   *
   * @param smooth the exterior facets that may stand for a round surface
   * @param wanted those of them that stay flat in the solve; all others get zero
   */
  public static double[] of(Mesh mesh, BitSet smooth, BitSet wanted) {
    double[] gaps = new double[mesh.facetCount()];
    BitSet flat = new BitSet();
    for (int facet : wanted.stream().toArray()) {
      gaps[facet] = ofCurve(mesh, facet);
      flat.set(facet, gaps[facet] == 0);
    }
    if (hasShallowBend(mesh, smooth, flat)) {
      SmoothSurface.measureGaps(mesh, smooth, gaps);
    }
    Arrays.setAll(gaps, facet -> wanted.get(facet) ? gaps[facet] : 0);
    return Arrays.stream(gaps).allMatch(gap -> gap == 0) ? new double[0] : gaps;
  }

  /** The mean height of an exterior facet's own curve over its corners. */
  public static double ofCurve(Mesh mesh, int facet) {
    int cell = mesh.facetCell(facet, 0);
    if (!mesh.curvature().isCurved(cell)) {
      return 0;
    }
    int d = mesh.dimension();
    int part = ((2 << d) - 1) ^ (1 << Skin.opposite(mesh, facet));
    double height =
        meanHeight(
            part,
            Skin.outward(mesh, facet),
            at -> Arrays.copyOf(mesh.curvature().shiftAt(cell, Arrays.copyOf(at, d + 1)), 3));
    double size = CellShape.longestEdge(d, mesh.cellCorners(cell, new double[d * (d + 1)]));
    return height > FLAT * size ? height : 0;
  }

  /**
   * The size of a shift's mean along a normal, from the middles of a facet's edges. That is exact
   * for a quadratic shift which is zero at the corners.
   *
   * @param part the facet, in the sense of {@link Bends}
   */
  static double meanHeight(int part, double[] normal, UnaryOperator<double[]> shift) {
    int[] corners = Bends.corners(part);
    double sum = 0;
    for (int i = 0; i < corners.length; i++) {
      for (int j = 0; j < i; j++) {
        double[] middle = new double[4];
        middle[corners[i]] = 0.5;
        middle[corners[j]] = 0.5;
        sum += Triples.dot(shift.apply(middle), normal);
      }
    }
    return Math.abs(sum) * (corners.length == 2 ? 2.0 / 3 : 1.0 / 3);
  }

  /** A quick test, which spares meshes with plane or curved walls the smooth surface. */
  private static boolean hasShallowBend(Mesh mesh, BitSet smooth, BitSet flat) {
    int d = mesh.dimension();
    Long2IntOpenHashMap firstAtRidge = new Long2IntOpenHashMap();
    firstAtRidge.defaultReturnValue(-1);
    for (int facet : flat.isEmpty() ? new int[0] : smooth.stream().toArray()) {
      for (int dropped = 0; dropped < d; dropped++) {
        long ridge = 0;
        for (int corner = 0; corner < d; corner++) {
          ridge = corner == dropped ? ridge : ridge << 32 | mesh.facets().vertex(facet, corner);
        }
        int other = firstAtRidge.putIfAbsent(ridge, facet);
        if (other >= 0
            && (flat.get(facet) || flat.get(other))
            && ofCurve(mesh, facet) + ofCurve(mesh, other) == 0
            && SmoothSurface.rounds(Skin.outward(mesh, facet), Skin.outward(mesh, other))) {
          return true;
        }
      }
    }
    return false;
  }
}
