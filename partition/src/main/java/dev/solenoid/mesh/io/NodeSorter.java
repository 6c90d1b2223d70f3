package dev.solenoid.mesh.io;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Puts the nodes of cells of higher order into the order of their format, where a file has another.
 * A node's <em>place</em> is where its position in the list and its cell's corners would put it.
 *
 * <p>Nearness alone misleads, as a thin cell may bend by many times its thickness. So a node is
 * kept to the side that its cells have in common; nodes are matched to places by least squares,
 * which a common shift does not change; and no order is taken that makes cells agree less on those
 * places.
 */
final class NodeSorter {
  /** An order that cells agree on as well as before must lower the sum of squares to this share. */
  private static final double CLEARLY_NEARER = 0.2;

  /** Places are the same within this share of the cell's size. */
  private static final double SAME = 1e-9;

  /**
   * Added for a place off the side that a node's cells share. No distance in a cell is so great.
   */
  private static final double OFF_SIDE = 100;

  /** So many cells are enough to find the order that all of one kind have. */
  private static final int MOST_VOTERS = 1000;

  private final int d;
  private final double[] coordinates;
  private final List<NodeLayout> layouts;
  private final int[][] given;
  private final Map<NodeLayout, List<Integer>> cellsByLayout = new LinkedHashMap<>();

  /**
   * For each node, the first cell that has it, or -1; and as bits, its corners that all others
   * have.
   */
  private final int[] owners;

  private final int[] common;
  private Listing best;

  /** The nodes of each cell, and a cell for each time that two disagree on the place of a node. */
  private record Listing(List<int[]> nodes, IntArrayList conflicts) {}

  /** Each cell has a layout, and the nodes for that layout's {@link NodeLayout#places}. */
  NodeSorter(int dimension, double[] coordinates, List<NodeLayout> layouts, int[][] nodes) {
    d = dimension;
    this.coordinates = coordinates;
    this.layouts = layouts;
    given = nodes;
    owners = new int[coordinates.length / d];
    Arrays.fill(owners, -1);
    common = new int[owners.length];
    for (int cell = 0; cell < nodes.length; cell++) {
      // No order mends a cell that repeats a node, nor one without a finite size.
      if (layouts.get(cell).degree > 1
          && !HigherNodes.repeats(nodes[cell])
          && Double.isFinite(Math.log(size(nodes[cell])))) {
        cellsByLayout.computeIfAbsent(layouts.get(cell), key -> new ArrayList<>()).add(cell);
        noteSharing(cell);
      }
    }
    best = listing(Arrays.asList(nodes));
    cellsByLayout.values().forEach(this::sortAlike);
    sortSingly();
  }

  private void noteSharing(int cell) {
    for (int at = layouts.get(cell).shape.corners; at < given[cell].length; at++) {
      int node = given[cell][at];
      if (owners[node] < 0) {
        owners[node] = cell;
        common[node] = -1;
      }
      common[node] &= cornersAmong(owners[node], cell, -1);
    }
  }

  /** The corners of a cell, as bits, that are among some corners of another. */
  private int cornersAmong(int cell, int other, int some) {
    int bits = 0;
    for (int corner = 0; corner < layouts.get(cell).shape.corners; corner++) {
      for (int k = 0; k < layouts.get(other).shape.corners; k++) {
        bits |= given[cell][corner] == given[other][k] ? (some >> k & 1) << corner : 0;
      }
    }
    return bits;
  }

  int[] nodesOf(int cell) {
    return best.nodes.get(cell);
  }

  /** The cells whose nodes were in another order. */
  int[] sorted() {
    return IntStream.range(0, given.length)
        .filter(cell -> !Arrays.equals(given[cell], nodesOf(cell)))
        .toArray();
  }

  /** A cell that still disagrees with a neighbour, if there is one. */
  OptionalInt unsorted() {
    return best.conflicts.intStream().findFirst();
  }

  /** A program writes all cells of a kind in one order, which their sum shows despite any bends. */
  private void sortAlike(List<Integer> cells) {
    double[][] sum = squares(cells.get(0));
    int stride = 1 + cells.size() / MOST_VOTERS;
    for (int voter = stride; voter < cells.size(); voter += stride) {
      double[][] squares = squares(cells.get(voter));
      for (int node = 0; node < sum.length; node++) {
        for (int place = 0; place < sum.length; place++) {
          sum[node][place] += squares[node][place];
        }
      }
    }
    int[] order = Assignment.cheapest(sum);
    double share = share(sum, order);
    if (share < 1) {
      List<int[]> nodes = new ArrayList<>(best.nodes);
      cells.forEach(cell -> nodes.set(cell, reordered(nodes.get(cell), order)));
      offer(nodes, share < CLEARLY_NEARER);
    }
  }

  private void sortSingly() {
    List<int[]> nodes = new ArrayList<>(best.nodes);
    for (List<Integer> cells : cellsByLayout.values()) {
      for (int cell : cells) {
        double[][] squares = squares(cell);
        int[] order = Assignment.cheapest(squares);
        if (share(squares, order) < CLEARLY_NEARER) {
          nodes.set(cell, reordered(nodes.get(cell), order));
        }
      }
    }
    if (!nodes.equals(best.nodes)) {
      offer(nodes, true);
    }
  }

  private void offer(List<int[]> nodes, boolean clearlyNearer) {
    Listing other = listing(nodes);
    int more = other.conflicts.size() - best.conflicts.size();
    if (more < 0 || (more == 0 && clearlyNearer)) {
      best = other;
    }
  }

  /** The sum of squares in an order, over that in the present one. */
  private static double share(double[][] squares, int[] order) {
    double present = 0;
    double other = 0;
    for (int place = 0; place < order.length; place++) {
      present += squares[place][place];
      other += squares[order[place]][place];
    }
    return other < present ? other / present : 1;
  }

  private static int[] reordered(int[] nodes, int[] order) {
    int corners = nodes.length - order.length;
    int[] moved = nodes.clone();
    for (int place = 0; place < order.length; place++) {
      moved[corners + place] = nodes[corners + order[place]];
    }
    return moved;
  }

  /** The squared distance from each node beyond the corners to each place, in the cell's size. */
  private double[][] squares(int cell) {
    int[] nodes = nodesOf(cell);
    double[][] places = places(cell, nodes);
    double size = size(nodes);
    int corners = nodes.length - places.length;
    double[][] squares = new double[places.length][places.length];
    int[] sides = layouts.get(cell).supports;
    for (int node = 0; node < places.length; node++) {
      int vertex = nodes[corners + node];
      int allowed = cornersAmong(cell, owners[vertex], common[vertex]);
      for (int place = 0; place < places.length; place++) {
        squares[node][place] = (sides[corners + place] & ~allowed) == 0 ? 0 : OFF_SIDE;
      }
      for (int x = 0; x < d; x++) {
        double arm = arm(nodes[0], vertex, x);
        for (int place = 0; place < places.length; place++) {
          double gap = (arm - places[place][x]) / size;
          squares[node][place] += gap * gap;
        }
      }
    }
    return squares;
  }

  private Listing listing(List<int[]> nodesOfCells) {
    // The step from each node to its place in its owner, which comes first.
    double[] steps = new double[coordinates.length];
    IntArrayList conflicts = new IntArrayList();
    for (int cell : cellsByLayout.values().stream().flatMap(List::stream).sorted().toList()) {
      int[] nodes = nodesOfCells.get(cell);
      double[][] places = places(cell, nodes);
      double tolerance = SAME * size(nodes);
      for (int place = 0; place < places.length; place++) {
        int node = nodes[nodes.length - places.length + place];
        boolean differs = false;
        for (int x = 0; x < d; x++) {
          double step = places[place][x] - arm(nodes[0], node, x);
          steps[node * d + x] = owners[node] == cell ? step : steps[node * d + x];
          differs |= Math.abs(step - steps[node * d + x]) > tolerance;
        }
        if (differs) {
          conflicts.add(cell);
        }
      }
    }
    return new Listing(nodesOfCells, conflicts);
  }

  /** The places beyond the corners, from the first corner. */
  private double[][] places(int cell, int[] nodes) {
    NodeLayout layout = layouts.get(cell);
    int corners = layout.shape.corners;
    double[][] places = new double[nodes.length - corners][d];
    for (int corner = 1; corner < corners; corner++) {
      for (int x = 0; x < d; x++) {
        double arm = arm(nodes[0], nodes[corner], x);
        for (int place = 0; place < places.length; place++) {
          places[place][x] += layout.places.get(corners + place)[corner] * arm;
        }
      }
    }
    return places;
  }

  private double size(int[] nodes) {
    double size = 0;
    for (int node : nodes) {
      for (int x = 0; x < d; x++) {
        size = Math.max(size, Math.abs(arm(nodes[0], node, x)));
      }
    }
    return size;
  }

  private double arm(int from, int to, int axis) {
    return coordinates[to * d + axis] - coordinates[from * d + axis];
  }
}
