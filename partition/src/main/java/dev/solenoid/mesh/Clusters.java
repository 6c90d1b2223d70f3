package dev.solenoid.mesh;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Groups flat and long cells, whose unknowns are tied too tightly to be relaxed one facet at a
 * time. Cells are joined across their {@linkplain CellShape#flatness flat} facets, the flattest
 * first. That gives the columns of a wall layer, the slices of a swept duct, or a sliver with its
 * neighbours. A good mesh has no clusters.
 */
public final class Clusters {
  /** The flatness above which a facet joins its cells. */
  private static final double FLAT = 5;

  /** The most cells in a cluster. */
  public static final int LARGEST = 4096;

  /**
   * Where most cells are flatter than this, as in the core of a swept vessel, such facets join
   * clusters too, but only small ones. Scattered through a good mesh they do no harm.
   */
  private static final double MILD = 4;

  private static final int LARGEST_MILD = 64;

  /** Flatness is rounded to five bits, so that round-off does not shuffle equal facets. */
  private static final int DROPPED_BITS = 19;

  private final Cells mesh;
  private final int[] cells;
  private final DisjointSets sets;
  private final int[] size;

  private final BitSet flat = new BitSet();

  private Clusters(Cells mesh, int[] cells) {
    this.mesh = mesh;
    this.cells = cells;
    sets = new DisjointSets(cells.length);
    size = new int[cells.length];
    Arrays.fill(size, 1);
  }

  /** The cells of each cluster. Both are in ascending order. */
  public static List<int[]> of(Cells mesh) {
    return among(mesh, IntStream.range(0, mesh.cellCount()).toArray(), LARGEST);
  }

  /** The same without the mildly flat facets: the cells that no partition may separate. */
  public static List<int[]> inseparable(Cells mesh) {
    return find(mesh, IntStream.range(0, mesh.cellCount()).toArray(), LARGEST, 0);
  }

  /** Whether the facet opposite a corner joins its cells into such a cluster. */
  public static boolean isInseparable(int dimension, double[] corners, int corner) {
    return isFlat(sortKey(CellShape.flatness(dimension, corners, corner), 0));
  }

  /** The clusters of at most {@code largest} cells among some ascending ones. */
  public static List<int[]> among(Cells mesh, int[] cells, int largest) {
    return find(mesh, cells, largest, Math.min(largest, LARGEST_MILD));
  }

  private static List<int[]> find(Cells mesh, int[] cells, int largest, int largestMild) {
    Clusters clusters = new Clusters(mesh, cells);
    for (long key : clusters.flattestFirst()) {
      clusters.join((int) key, isFlat(key) ? largest : largestMild);
    }
    return clusters.collect();
  }

  /** Sort keys, whose low half counts the cells' corners. */
  private long[] flattestFirst() {
    int d = mesh.dimension();
    double[] corners = new double[d * (d + 1)];
    LongArrayList keys = new LongArrayList();
    BitSet stretched = new BitSet();
    for (int i = 0; i < cells.length; i++) {
      mesh.cellCorners(cells[i], corners);
      for (int corner = 0; corner <= d; corner++) {
        double flatness = CellShape.flatness(d, corners, corner);
        if (flatness > MILD) {
          keys.add(sortKey(flatness, i * (d + 1) + corner));
          stretched.set(i);
        }
      }
    }
    if (2 * stretched.cardinality() <= cells.length) {
      keys.removeIf((long key) -> !isFlat(key));
    }
    long[] sorted = keys.toLongArray();
    Arrays.sort(sorted);
    return sorted;
  }

  private static long sortKey(double flatness, int cellCorner) {
    // Positive floats are ordered like their bits.
    return (long) -(Float.floatToIntBits((float) flatness) >> DROPPED_BITS) << Integer.SIZE
        | cellCorner;
  }

  private static boolean isFlat(long key) {
    return key < sortKey(FLAT, 0);
  }

  private void join(int cellCorner, int largest) {
    int i = cellCorner / (mesh.dimension() + 1);
    flat.set(i, flat.get(i) || largest > 0);
    int j =
        Arrays.binarySearch(cells, mesh.neighbour(cells[i], cellCorner % (mesh.dimension() + 1)));
    if (j >= 0) {
      int first = Math.min(sets.first(i), sets.first(j));
      int second = Math.max(sets.first(i), sets.first(j));
      if (first != second && size[first] + size[second] <= largest) {
        sets.join(first, second);
        size[first] += size[second];
      }
    }
  }

  /** A root is its cluster's first cell. */
  private List<int[]> collect() {
    List<int[]> clusters = new ArrayList<>();
    int[] number = new int[cells.length];

    for (int i = 0; i < cells.length; i++) {
      int root = sets.first(i);
      if (root != i) {
        int[] members = clusters.get(number[root]);
        members[members.length - --size[root]] = cells[i];
      } else if (size[i] > 1 || flat.get(i)) {
        number[i] = clusters.size();
        clusters.add(new int[size[i]]);
        clusters.get(number[i])[0] = cells[i];
      }
    }
    return clusters;
  }
}
