package dev.solenoid.field;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Bernstein;
import dev.solenoid.element.SimplexBasis;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** The least and the greatest value of a scalar field on triangles. */
public record FieldRange(double min, double max) {
  /** The cells with the best values on a lattice are searched closely. */
  private static final int SEARCHED_CELLS = 12;

  private static final double FINEST_STEP = 1e-7;
  private static final int[][] DIRECTIONS = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}};

  /** Collective. */
  public static FieldRange of(DistributedMesh mesh, CellField field, int degree) {
    SimplexBasis basis = new SimplexBasis(2, degree);
    int n = 2 * degree;
    List<double[]> lattice =
        Bernstein.all(3, n).stream()
            .map(b -> new double[] {(double) b.powers()[1] / n, (double) b.powers()[2] / n})
            .toList();
    List<double[]> values = lattice.stream().map(basis::values).toList();
    double[] ends = new double[2];
    for (int end = 0; end < 2; end++) {
      double sign = 2 * end - 1;
      double[] best = new double[mesh.cellCount()];
      int[] where = new int[best.length];
      Arrays.fill(best, Double.NEGATIVE_INFINITY);
      for (int cell = 0; cell < best.length; cell++) {
        for (int point = 0; point < lattice.size(); point++) {
          double value = sign * field.value(cell, 0, values.get(point));
          where[cell] = value > best[cell] ? point : where[cell];
          best[cell] = Math.max(best[cell], value);
        }
      }
      double top =
          IntStream.range(0, best.length)
              .boxed()
              .sorted(Comparator.comparingDouble(cell -> -best[cell]))
              .limit(SEARCHED_CELLS)
              .mapToDouble(
                  cell -> climb(field, cell, basis, sign, lattice.get(where[cell]), 1.0 / n))
              .max()
              .orElse(Double.NEGATIVE_INFINITY);
      ends[end] = sign * mesh.communicator().max(top) + 0.0;
    }
    return new FieldRange(ends[0], ends[1]);
  }

  /** A compass search within the cell. */
  private static double climb(
      CellField field, int cell, SimplexBasis basis, double sign, double[] start, double spacing) {
    double[] point = start;
    double best = sign * field.value(cell, 0, basis.values(point));
    for (double step = spacing; step > FINEST_STEP; step *= 0.7) {
      for (int[] direction : DIRECTIONS) {
        double[] trial = {point[0] + step * direction[0], point[1] + step * direction[1]};
        if (Math.min(trial[0], trial[1]) >= 0 && trial[0] + trial[1] <= 1 + 1e-14) {
          double value = sign * field.value(cell, 0, basis.values(trial));
          point = value > best ? trial : point;
          best = Math.max(best, value);
        }
      }
    }
    return best;
  }
}
