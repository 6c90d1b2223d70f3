package dev.solenoid.mesh;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bisects some cells at their longest edges, and as many others as that needs. All edges have one
 * order, and a simplex is cut at its halved edges in that order, so neighbours cut their common
 * facet alike (Plaza and Carey, 2000). A cell or a facet with any halved edge has one halved that
 * is nearly its longest, which keeps the angles from getting small.
 *
 * <p>The two long edges of a needle-shaped triangle are <em>twins</em>: they are halved together,
 * one right after the other. So a wall layer splits in whole columns, and gets no angle near 180
 * degrees. A marked needle has all its edges halved, since it was meshed as one on purpose.
 */
public final class LongestEdges extends Split {
  /** A triangle is a needle if its shortest edge is below this share of its longest. */
  private static final double NEEDLE = 0.2;

  /**
   * An edge of this share of the longest does as well. In 3D, that spares most of the cells that a
   * chain of ever longer edges would add.
   */
  private static final double NEARLY_LONGEST = 0.77;

  /** An edge below this share of its coordinates has too few digits left to be halved. */
  private static final double SHORTEST = 1e-11;

  /** The least share of its usual volume that the straight cell of a curved child must keep. */
  private static final double LEAST_GROWTH = 0.1;

  /** Lengths are rounded to 12 bits, so that round-off does not shuffle equal ones. */
  private static final int DROPPED_BITS = 40;

  // What becomes of an edge. Where ranks or twins disagree, the greater holds.
  private static final long WHOLE = 0;
  private static final long HALVED = 1;
  private static final long FROZEN = 2;

  /** The other ranks, and the partners of periodic edges. Both methods are collective. */
  public interface Agreement {
    /** Gives each edge the greatest value of all its copies and partners. */
    void maximise(long[] byEdge);

    boolean anywhere(boolean here);
  }

  private final Mesh mesh;
  private final Simplices edges;
  private final Agreement others;
  private final double[] lengths;
  private final DisjointSets twins;
  private final long[] priorities;
  private final long[] fates;

  /** The edges of each cell and, in 3D, of each facet. */
  private final List<int[]> simplices = new ArrayList<>();

  /**
   * Chooses the edges. The result does not depend on how the mesh is spread over ranks. Collective.
   *
   * @param vertexKeys the number of each vertex in the whole mesh
   */
  public LongestEdges(Mesh mesh, long[] vertexKeys, BitSet marked, Agreement others) {
    this.mesh = mesh;
    this.others = others;
    edges = mesh.edges();
    lengths = IntStream.range(0, edges.count()).mapToDouble(this::length).toArray();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int[] own = new int[edges.perCell()];
      for (int i = 0; i < own.length; i++) {
        own[i] = edges.ofCell(cell, i);
      }
      simplices.add(own);
    }
    for (int facet = 0; facet < mesh.facetCount() && mesh.dimension() == 3; facet++) {
      simplices.add(edges.within(mesh.facets(), facet));
    }
    twins = new DisjointSets(edges.count());
    simplices.stream().filter(own -> own.length == 3 && isNeedle(own)).forEach(this::joinTwins);
    priorities = new long[edges.count()];
    Arrays.setAll(priorities, edge -> priority(edge, vertexKeys));
    settle(priorities);
    fates = new long[edges.count()];
    Arrays.setAll(fates, edge -> isTooShort(edge) ? FROZEN : WHOLE);
    choose(marked);
  }

  private double length(int edge) {
    return Triples.length(Skin.step(mesh, edges.vertex(edge, 0), edges.vertex(edge, 1)));
  }

  private boolean isTooShort(int edge) {
    double farthest = 0;
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      farthest = Math.max(farthest, Math.abs(mesh.coordinate(edges.vertex(edge, 0), axis)));
    }
    return lengths[edge] < SHORTEST * farthest;
  }

  private boolean isNeedle(int[] own) {
    return lengths[shortest(own)]
        < NEEDLE * Arrays.stream(own).mapToDouble(edge -> lengths[edge]).max().orElseThrow();
  }

  private int shortest(int[] own) {
    int best = own[0];
    for (int edge : own) {
      best = lengths[edge] < lengths[best] ? edge : best;
    }
    return best;
  }

  private void joinTwins(int[] own) {
    int base = shortest(own);
    twins.join(own[own[0] == base ? 1 : 0], own[own[2] == base ? 1 : 2]);
  }

  /** The length, and below it a hash that tells one set of twins from another. */
  private long priority(int edge, long[] vertexKeys) {
    long hash =
        HashCommon.murmurHash3(
            HashCommon.murmurHash3(vertexKeys[edges.vertex(edge, 0)])
                + vertexKeys[edges.vertex(edge, 1)]);
    // Adding a third of a step keeps round lengths away from the steps' ends.
    long bits = Double.doubleToLongBits(lengths[edge]) + (1L << DROPPED_BITS) / 3;
    return (bits >> DROPPED_BITS << DROPPED_BITS) | (hash >>> (Long.SIZE - DROPPED_BITS));
  }

  /** A curved cell whose children are unsound has all its edges halved, and failing that none. */
  private void choose(BitSet marked) {
    BitSet thorough = new BitSet();
    marked.stream().filter(cell -> isNeedle(simplices.get(cell))).forEach(thorough::set);
    ChildShapes shapes = mesh.curvature().isNone() ? null : new ChildShapes(mesh);
    boolean sound;
    do {
      Arrays.setAll(fates, edge -> fates[edge] == FROZEN ? FROZEN : WHOLE);
      marked.stream().forEach(cell -> raise(fates, longest(simplices.get(cell)), HALVED));
      thorough.stream()
          .forEach(
              cell ->
                  Arrays.stream(simplices.get(cell)).forEach(edge -> raise(fates, edge, HALVED)));
      do {
        settle(fates);
      } while (others.anywhere(addLongestEdges()));
      int[] unsound = shapes == null ? new int[0] : unsound(shapes);
      for (int cell : unsound) {
        if (thorough.get(cell)) {
          Arrays.stream(simplices.get(cell)).forEach(edge -> raise(fates, edge, FROZEN));
        }
        thorough.set(cell);
      }
      sound = unsound.length == 0;
    } while (others.anywhere(!sound));
  }

  private int[] unsound(ChildShapes shapes) {
    IntArrayList found = new IntArrayList();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      if (mesh.curvature().isCurved(cell) && isSplit(simplices.get(cell))) {
        shapes.moveTo(cell);
        if (!(shapes.leastGrowth(ofSide(simplices.get(cell))) > LEAST_GROWTH)) {
          found.add(cell);
        }
      }
    }
    return found.toIntArray();
  }

  /** Shares values among twins, ranks and partners, until nothing changes. */
  private void settle(long[] values) {
    long[] agreed;
    do {
      for (int edge = 0; edge < values.length; edge++) {
        raise(values, twins.first(edge), values[edge]);
      }
      Arrays.setAll(values, edge -> values[twins.first(edge)]);
      agreed = values.clone();
      others.maximise(values);
    } while (others.anywhere(!Arrays.equals(agreed, values)));
  }

  /** All simplices decide before any edge changes, so their order and their ranks do not matter. */
  private boolean addLongestEdges() {
    int[] needed =
        simplices.stream()
            .filter(own -> isSplit(own) && lacksLongEdge(own))
            .mapToInt(this::longest)
            .filter(edge -> fates[edge] == WHOLE)
            .toArray();
    Arrays.stream(needed).forEach(edge -> raise(fates, edge, HALVED));
    return needed.length > 0;
  }

  /** A priority is a length too, and the same on every rank. */
  private boolean lacksLongEdge(int[] own) {
    double enough = NEARLY_LONGEST * Double.longBitsToDouble(priorities[longest(own)]);
    for (int edge : own) {
      if (halves(edge) && Double.longBitsToDouble(priorities[edge]) > enough) {
        return false;
      }
    }
    return true;
  }

  private static void raise(long[] values, int edge, long value) {
    values[edge] = Math.max(values[edge], value);
  }

  private boolean isSplit(int[] own) {
    for (int edge : own) {
      if (halves(edge)) {
        return true;
      }
    }
    return false;
  }

  private int longest(int[] own) {
    int best = own[0];
    for (int edge : own) {
      best = compare(edge, best) < 0 ? edge : best;
    }
    return best;
  }

  /** The edges' numbers have the same order on every rank, and on periodic partners. */
  private int compare(int edge, int other) {
    return priorities[edge] == priorities[other]
        ? Integer.compare(edge, other)
        : Long.compare(priorities[other], priorities[edge]);
  }

  @Override
  boolean halves(int edge) {
    return fates[edge] == HALVED;
  }

  @Override
  int[][] ofSide(int[] own) {
    int corners = own.length == 6 ? 4 : own.length == 3 ? 3 : 2;
    int[] order = Simplices.identity(own.length);
    IntArrays.mergeSort(order, (i, j) -> compare(own[i], own[j]));
    List<int[]> children = new ArrayList<>(List.of(Simplices.identity(corners)));
    for (int i : order) {
      int[] ends = ends(corners)[corners + i];
      // A corner keeps its place in a child, until a midpoint takes that.
      for (int k = halves(own[i]) ? children.size() - 1 : -1; k >= 0; k--) {
        int[] child = children.get(k);
        if (child[ends[0]] == ends[0] && child[ends[1]] == ends[1]) {
          int[] sibling = child.clone();
          child[ends[1]] = corners + i;
          sibling[ends[0]] = corners + i;
          children.add(k + 1, sibling);
        }
      }
    }
    return children.toArray(int[][]::new);
  }

  @Override
  int[][] ofCell(int[] own, int[] nodes, double[] coordinates, @Nullable ChildShapes shapes) {
    return ofSide(own);
  }
}
