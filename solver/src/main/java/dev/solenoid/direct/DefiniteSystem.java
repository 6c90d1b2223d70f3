package dev.solenoid.direct;

import dev.solenoid.graph.Graph;
import dev.solenoid.parallel.Communicator;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sum of {@link CellSystem}s on one rank, solved by {@link Multifrontal} with iterative
 * refinement.
 */
final class DefiniteSystem implements CellPattern {
  /** Refinement ends with a step of this size, or with one that is not half the last. */
  private static final double SETTLED = 1e-12;

  private final List<CellSystem> cells;
  private final List<int[]> rows;
  private final int[] occurrences;
  private final double[] load;
  private final double[] diagonal;
  private double refinement;

  /** Takes the unknown of each cell's rows; fixed ones have -1. */
  DefiniteSystem(List<CellSystem> cells, List<int[]> rows, int size) {
    this.cells = cells;
    this.rows = rows;
    occurrences = new int[size];
    load = new double[size];
    diagonal = new double[size];
    for (int cell = 0; cell < cells.size(); cell++) {
      int[] own = rows.get(cell);
      for (int i = 0; i < own.length; i++) {
        if (own[i] >= 0) {
          occurrences[own[i]]++;
          load[own[i]] += cells.get(cell).load()[i];
          diagonal[own[i]] += cells.get(cell).matrix().get(i, i);
        }
      }
    }
  }

  @Override
  public int unknowns() {
    return load.length;
  }

  @Override
  public int[] rows(int cell) {
    return rows.get(cell);
  }

  @Override
  public int occurrences(int unknown) {
    return occurrences[unknown];
  }

  @Override
  public Role role(int unknown) {
    return Role.PLAIN;
  }

  @Override
  public long name(int unknown) {
    return unknown;
  }

  @Override
  public Graph graph() {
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
    return Graph.ofTable(table, sides);
  }

  /** Takes a communicator of this rank alone. */
  double[] solve(Communicator alone) {
    double[] x = new double[load.length];
    if (x.length == 0) {
      return x;
    }
    Multifrontal factors = new Multifrontal(new Dissection(alone, this));
    factors.factor(cell -> cells.get(cell).matrix());
    double before;
    refinement = Double.POSITIVE_INFINITY;
    do {
      double[] change = factors.vector();
      System.arraycopy(residual(x), 0, change, 0, x.length);
      factors.solve();
      Arrays.setAll(x, i -> x[i] + change[i]);
      before = refinement;
      refinement = energy(x) == 0 ? 0 : Math.sqrt(energy(change) / energy(x));
    } while (refinement > SETTLED && refinement < before / 2);
    return x;
  }

  /** The size of the last step over that of the solution. */
  double refinement() {
    return refinement;
  }

  private double energy(double[] v) {
    return IntStream.range(0, load.length).mapToDouble(i -> v[i] * v[i] * diagonal[i]).sum();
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
