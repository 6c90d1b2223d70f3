package dev.solenoid.direct;

import dev.solenoid.graph.Bisection;
import dev.solenoid.graph.Graph;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cholesky factorisation by nested dissection. The partitioner halves the cells again and again,
 * and an unknown is eliminated in the smallest part that holds all its cells.
 */
final class Multifrontal {
  private static final int LEAF_CELLS = 8;
  private static final double IMBALANCE = 0.1;

  private final List<CellSystem> cells;
  private final List<int[]> rows;
  private final int[] cellCount;
  private final double[] load;
  private final double[] diagonal;
  private final List<Front> fronts = new ArrayList<>();

  /** Scratch: zero between the steps. */
  private final int[] place;

  private double refinement;

  /**
   * What a part leaves to its parent: its unknowns, how many of each one's cells it has, and an
   * upper triangle.
   */
  private record Remainder(int[] unknowns, int[] cellsSeen, Dense matrix) {}

  /** Factors the sum of the cells, whose unknowns have the given rows; fixed ones have -1. */
  Multifrontal(List<CellSystem> cells, List<int[]> rows, int size) {
    this.cells = cells;
    this.rows = rows;
    cellCount = new int[size];
    load = new double[size];
    diagonal = new double[size];
    place = new int[size];
    for (int cell = 0; cell < cells.size(); cell++) {
      int[] own = rows.get(cell);
      for (int i = 0; i < own.length; i++) {
        if (own[i] >= 0) {
          cellCount[own[i]]++;
          load[own[i]] += cells.get(cell).load()[i];
          diagonal[own[i]] += cells.get(cell).matrix().get(i, i);
        }
      }
    }
    if (!cells.isEmpty()) {
      dissect(neighbours(), IntStream.range(0, cells.size()).toArray());
    }
  }

  private Graph neighbours() {
    Long2IntOpenHashMap firstCell = new Long2IntOpenHashMap();
    firstCell.defaultReturnValue(-1);
    int sides = cells.get(0).sides().length;
    int[] table = new int[cells.size() * sides];
    Arrays.fill(table, -1);
    for (int k = 0; k < table.length; k++) {
      int other = firstCell.putIfAbsent(cells.get(k / sides).sides()[k % sides], k);
      if (other >= 0 && table[other] < 0) {
        table[k] = other / sides;
        table[other] = k / sides;
      }
    }
    int[] weights = new int[cells.size()];
    Arrays.fill(weights, 1);
    BlockPattern links = BlockPattern.ofTable(table, sides);
    return Graph.of(weights, links.rowStart(), links.column());
  }

  private Remainder dissect(Graph graph, int[] part) {
    List<Remainder> children = new ArrayList<>();
    int[] sides =
        part.length > LEAF_CELLS ? Bisection.split(graph, 0.5, IMBALANCE) : new int[part.length];
    int[][] halves = {Bisection.nodesOf(sides, 0), Bisection.nodesOf(sides, 1)};
    if (halves[0].length == 0 || halves[1].length == 0) {
      for (int cell : part) {
        int[] once = new int[rows.get(cell).length];
        Arrays.fill(once, 1);
        children.add(new Remainder(rows.get(cell), once, cells.get(cell).matrix()));
      }
    } else {
      for (int[] half : halves) {
        children.add(
            dissect(graph.subgraph(half), Arrays.stream(half).map(i -> part[i]).toArray()));
      }
    }
    return eliminate(children);
  }

  private Remainder eliminate(List<Remainder> children) {
    IntArrayList present = new IntArrayList();
    for (Remainder child : children) {
      for (int i = 0; i < child.unknowns().length; i++) {
        int unknown = child.unknowns()[i];
        if (unknown >= 0) {
          if (place[unknown] == 0) {
            present.add(unknown);
          }
          place[unknown] += child.cellsSeen()[i];
        }
      }
    }
    int[] complete = present.intStream().filter(u -> place[u] == cellCount[u]).toArray();
    int[] open = present.intStream().filter(u -> place[u] < cellCount[u]).toArray();
    int[] seen = Arrays.stream(open).map(u -> place[u]).toArray();
    Front front = new Front(complete, open);
    Dense matrix = front.newMatrix(place);
    children.forEach(child -> add(child, matrix));
    Dense rest = front.factor(matrix);
    fronts.add(front);
    present.forEach(u -> place[u] = 0);
    return new Remainder(open, seen, rest);
  }

  private void add(Remainder child, Dense matrix) {
    int[] unknowns = child.unknowns();
    for (int i = 0; i < unknowns.length; i++) {
      for (int j = i; j < unknowns.length && unknowns[i] >= 0; j++) {
        if (unknowns[j] >= 0) {
          int a = place[unknowns[i]];
          int b = place[unknowns[j]];
          // A cell that spans a whole period has an unknown twice, and its mirror entry counts too.
          double copies = a == b && i != j ? 2 : 1;
          matrix.add(Math.min(a, b), Math.max(a, b), copies * child.matrix().get(i, j));
        }
      }
    }
  }

  /** Solves, with one step of iterative refinement. */
  double[] solve() {
    double[] x = new double[load.length];
    for (int step = 0; step < 2; step++) {
      double[] change = residual(x);
      fronts.forEach(front -> front.forward(change));
      for (int k = fronts.size() - 1; k >= 0; k--) {
        fronts.get(k).backward(change);
      }
      Arrays.setAll(x, i -> x[i] + change[i]);
      refinement = energy(x) == 0 ? 0 : Math.sqrt(energy(change) / energy(x));
    }
    return x;
  }

  /** The size of the last step over that of the solution. */
  double refinement() {
    return refinement;
  }

  private double energy(double[] v) {
    return IntStream.range(0, v.length).mapToDouble(i -> v[i] * v[i] * diagonal[i]).sum();
  }

  double relativeResidual(double[] x) {
    double initial = norm(load);
    return initial == 0 ? 0 : norm(residual(x)) / initial;
  }

  private double norm(double[] v) {
    return Math.sqrt(
        IntStream.range(0, v.length).mapToDouble(i -> v[i] * v[i] / diagonal[i]).sum());
  }

  private double[] residual(double[] x) {
    double[] residual = load.clone();
    for (int cell = 0; cell < cells.size(); cell++) {
      int[] own = rows.get(cell);
      double[] local = Arrays.stream(own).mapToDouble(row -> row < 0 ? 0 : x[row]).toArray();
      for (int i = 0; i < own.length; i++) {
        if (own[i] >= 0) {
          residual[own[i]] -= cells.get(cell).matrix().dotRow(i, local);
        }
      }
    }
    return residual;
  }
}
