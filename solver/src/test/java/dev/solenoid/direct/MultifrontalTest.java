package dev.solenoid.direct;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.solenoid.graph.Graph;
import dev.solenoid.linalg.Dense;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.parallel.ThreadRanks;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Random saddle point systems that are not symmetric, on a grid of squares with holes. */
class MultifrontalTest {
  /** Each side has a block of unknowns, whose first is a flux; each cell has a level. */
  private record Grid(int n, int block, int[] cells, boolean[] present, boolean open)
      implements CellPattern {
    private int firstLevel() {
      return 2 * (n + 1) * (n + 1) * block;
    }

    private int[] sides(int cell) {
      int corner = cell / n * (n + 1) + cell % n;
      return new int[] {2 * corner, 2 * (corner + 1), 2 * corner + 1, 2 * (corner + n + 1) + 1};
    }

    private int cellsOf(int side) {
      int x = side / 2 % (n + 1);
      int y = side / 2 / (n + 1);
      return has(x, y) + (side % 2 == 0 ? has(x - 1, y) : has(x, y - 1));
    }

    private int has(int x, int y) {
      return x >= 0 && y >= 0 && x < n && y < n && present[y * n + x] ? 1 : 0;
    }

    @Override
    public int unknowns() {
      return firstLevel() + n * n;
    }

    @Override
    public Graph graph() {
      List<Integer> own = Arrays.stream(cells).boxed().toList();
      int[] steps = {-1, 1, -n, n};
      return Graph.ofTable(
          IntStream.range(0, 4 * cells.length)
              .map(
                  k ->
                      cellsOf(sides(cells[k / 4])[k % 4]) == 2
                          ? own.indexOf(cells[k / 4] + steps[k % 4])
                          : -1)
              .toArray(),
          4);
    }

    @Override
    public int[] rows(int cell) {
      int[] rows = new int[4 * block + 1];
      for (int k = 0; k < 4 * block; k++) {
        int side = sides(cells[cell])[k / block];
        rows[k] = cellsOf(side) == 2 || (open && side % 7 == 0) ? side * block + k % block : -1;
      }
      rows[4 * block] = firstLevel() + cells[cell];
      return rows;
    }

    @Override
    public int occurrences(int unknown) {
      return unknown < firstLevel() ? cellsOf(unknown / block) : 1;
    }

    @Override
    public Role role(int unknown) {
      return unknown >= firstLevel() ? Role.LEVEL : unknown % block == 0 ? Role.FLUX : Role.PLAIN;
    }

    @Override
    public long name(int unknown) {
      return unknown;
    }

    Dense matrix(int cell) {
      Random random = new Random(cells[cell]);
      int level = 4 * block;
      Dense matrix = Dense.zeros(level + 1, level + 1);
      for (int k = 0; k < level * level; k++) {
        matrix.set(
            k / level, k % level, random.nextGaussian() + (k / level == k % level ? level : 0));
      }
      for (int f = 0; f < 4; f++) {
        matrix.set(level, f * block, f % 2 == 0 ? -1 : 1);
        matrix.set(f * block, level, f % 2 == 0 ? -1 : 1);
      }
      return matrix;
    }

    /** This rank's cells' share of the product. */
    double[] times(double[] x) {
      double[] product = new double[unknowns()];
      for (int cell = 0; cell < cells.length; cell++) {
        int[] rows = rows(cell);
        double[] local = Arrays.stream(rows).mapToDouble(row -> row < 0 ? 0 : x[row]).toArray();
        Dense matrix = matrix(cell);
        IntStream.range(0, rows.length)
            .filter(i -> rows[i] >= 0)
            .forEach(i -> product[rows[i]] += matrix.dotRow(i, local));
      }
      return product;
    }
  }

  @Property(tries = 40, seed = "3")
  void solvesOnAnyRanksWhateverIsClosedOff(
      @ForAll @IntRange(min = 1, max = 12) int n,
      @ForAll @IntRange(min = 1, max = 9) int block,
      @ForAll @IntRange(min = 1, max = 7) int ranks,
      @ForAll boolean open,
      @ForAll long seed) {
    Random random = new Random(seed);
    double holes = 0.5 * random.nextDouble();
    boolean[] present = new boolean[n * n];
    for (int cell = 0; cell < present.length; cell++) {
      present[cell] = random.nextDouble() >= holes;
    }
    // Scattered cells make the teams' fronts wide.
    int[] owners = random.ints(n * n, 0, ranks).toArray();
    List<Double> left =
        ThreadRanks.run(
            ranks,
            c ->
                residual(
                    c,
                    new Grid(
                        n,
                        block,
                        IntStream.range(0, n * n)
                            .filter(cell -> present[cell] && owners[cell] == c.rank())
                            .toArray(),
                        present,
                        open)));
    assertEquals(0, left.get(0), 1e-4);
  }

  private static double residual(Communicator communicator, Grid grid) {
    double[] load = grid.times(new Random(1).doubles(grid.unknowns()).toArray());
    Multifrontal factors = new Multifrontal(new Dissection(communicator, grid));
    factors.factor(cell -> Dense.zeros(4 * grid.block() + 1, 4 * grid.block() + 1));
    factors.factor(grid::matrix);
    System.arraycopy(load, 0, factors.vector(), 0, load.length);
    factors.solve();
    double[] product = grid.times(factors.vector());
    Arrays.setAll(load, i -> load[i] - product[i]);
    communicator.allReduce(load, load.length, Reduction.SUM);
    return Arrays.stream(load).map(Math::abs).max().orElseThrow() / grid.block();
  }
}
