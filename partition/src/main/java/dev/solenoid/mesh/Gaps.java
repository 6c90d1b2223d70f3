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
   * @param wanted those of them that the solve has no curve of the mesh for; all others get zero
   * @param bent those that the solve smooths, whose gap is only the error of that
   */
  public static double[] of(Mesh mesh, BitSet smooth, BitSet wanted, BitSet bent) {
    double[] gaps = new double[mesh.facetCount()];
    BitSet flat = new BitSet();
    for (int facet = smooth.nextSetBit(0); facet >= 0; facet = smooth.nextSetBit(facet + 1)) {
      gaps[facet] = ofCurve(mesh, facet);
      flat.set(facet, gaps[facet] == 0);
    }
    BitSet round = flat.intersects(wanted) ? roundPatches(mesh, flat) : new BitSet();
    if (round.intersects(wanted)) {
      SmoothSurface.measureGaps(mesh, round, bent, gaps);
    }
    boolean any = false;
    for (int facet = 0; facet < gaps.length; facet++) {
      gaps[facet] = wanted.get(facet) ? gaps[facet] : 0;
      any |= gaps[facet] > 0;
    }
    return any ? gaps : new double[0];
  }

  /** The mean height of an exterior facet's own curve over its corners. */
  public static double ofCurve(Mesh mesh, int facet) {
    int cell = mesh.facetCell(facet, 0);
    if (!mesh.curvature().isCurved(cell)) {
      return 0;
    }
    int d = mesh.dimension();
    int part = ((2 << d) - 1) ^ (1 << mesh.cornerOpposite(facet));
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

  /**
   * Those of some facets that lie in no plane patch. A patch ends at sharp edges. Most walls are
   * plane, and the smooth surface would cost them far more than this.
   */
  private static BitSet roundPatches(Mesh mesh, BitSet among) {
    int d = mesh.dimension();
    int[] facets = among.stream().toArray();
    double[][] normals = new double[facets.length][];
    DisjointSets patches = new DisjointSets(facets.length);
    BitSet atBend = new BitSet();
    Long2IntOpenHashMap firstAtRidge = new Long2IntOpenHashMap(d * facets.length / 2);
    firstAtRidge.defaultReturnValue(-1);
    for (int i = 0; i < facets.length; i++) {
      normals[i] = Skin.outward(mesh, facets[i]);
      for (int dropped = 0; dropped < d; dropped++) {
        long ridge = 0;
        for (int corner = 0; corner < d; corner++) {
          ridge = corner == dropped ? ridge : ridge << 32 | mesh.facets().vertex(facets[i], corner);
        }
        int other = firstAtRidge.putIfAbsent(ridge, i);
        if (other >= 0 && SmoothSurface.joins(normals[i], normals[other])) {
          patches.join(i, other);
          atBend.set(i, atBend.get(i) || !SmoothSurface.areCoplanar(normals[i], normals[other]));
        }
      }
    }
    BitSet roundPatches = new BitSet();
    for (int i = atBend.nextSetBit(0); i >= 0; i = atBend.nextSetBit(i + 1)) {
      roundPatches.set(patches.first(i));
    }
    BitSet round = new BitSet();
    for (int i = 0; i < facets.length; i++) {
      round.set(facets[i], roundPatches.get(patches.first(i)));
    }
    return round;
  }
}
