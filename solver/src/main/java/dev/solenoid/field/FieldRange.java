package dev.solenoid.field;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Bernstein;
import dev.solenoid.element.CellField;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.linalg.Dense;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/** The least and the greatest value of a scalar field on triangles. */
public record FieldRange(double min, double max) {
  /** The cells with the best values on a lattice are searched closely. */
  private static final int SEARCHED_CELLS = 12;

  /** Between the points of the first lattice, a field gains at most this share of its range. */
  private static final double OVERSHOOT = 0.25;

  private static final double FINEST_STEP = 1e-6;

  /**
   * But for the best, a search ends if it has not moved by this share of its first step, as on a
   * wall.
   */
  private static final double FUTILE = 0.1;

  private static final int[][] DIRECTIONS = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}};

  private static final Map<Integer, List<Lattice>> LATTICES = new ConcurrentHashMap<>();

  /** Collective. */
  public static FieldRange of(DistributedMesh mesh, CellField field, int degree) {
    SimplexBasis basis = new SimplexBasis(2, degree);
    List<Lattice> lattices =
        LATTICES.computeIfAbsent(
            degree,
            absent -> List.of(Lattice.of(basis, 2 * degree), Lattice.of(basis, 12 * degree)));
    Lattice coarse = lattices.get(0);
    Lattice fine = lattices.get(1);
    Dense room = Dense.zeros(1, fine.points().size());
    List<Peak> lows = new ArrayList<>();
    List<Peak> highs = new ArrayList<>();
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      lows.add(coarse.peak(field, cell, -1, room));
      highs.add(coarse.peak(field, cell, 1, room));
    }
    double[] ends = new double[2];
    for (int end = 0; end < 2; end++) {
      double sign = 2 * end - 1;
      List<Peak> peaks = end == 0 ? lows : highs;
      double best =
          mesh.communicator()
              .max(peaks.stream().mapToDouble(Peak::value).max().orElse(Double.NEGATIVE_INFINITY));
      // All cells along a wall tie, and any of them may hide a small eddy.
      List<Peak> candidates =
          peaks.stream()
              .filter(
                  peak ->
                      best - peak.value()
                          <= OVERSHOOT
                              * (lows.get(peak.cell()).value() + highs.get(peak.cell()).value()))
              .map(peak -> fine.peak(field, peak.cell(), sign, room))
              .sorted(Comparator.comparingDouble(peak -> -peak.value()))
              .limit(SEARCHED_CELLS)
              .toList();
      double top =
          IntStream.range(0, candidates.size())
              .mapToDouble(
                  i ->
                      climb(
                          field,
                          candidates.get(i),
                          basis,
                          sign,
                          fine.spacing(),
                          i == 0 ? 0 : fine.spacing() * FUTILE))
              .max()
              .orElse(Double.NEGATIVE_INFINITY);
      ends[end] = sign * mesh.communicator().max(top) + 0.0;
    }
    return new FieldRange(ends[0], ends[1]);
  }

  /** The greatest value of a field times a sign, among some points of a cell. */
  private record Peak(int cell, double[] point, double value) {}

  /** Equally spaced points, with a column of the basis for each. */
  private record Lattice(double spacing, List<double[]> points, Dense values) {
    static Lattice of(SimplexBasis basis, int n) {
      List<double[]> points =
          Bernstein.all(3, n).stream()
              .map(b -> new double[] {(double) b.powers()[1] / n, (double) b.powers()[2] / n})
              .toList();
      Dense values = Dense.zeros(basis.size(), points.size());
      for (int point = 0; point < points.size(); point++) {
        values
            .part(0, point, basis.size(), 1)
            .copyFrom(Dense.packed(basis.values(points.get(point)), 0, basis.size(), 1));
      }
      return new Lattice(1.0 / n, points, values);
    }

    Peak peak(CellField field, int cell, double sign, Dense room) {
      room.part(0, 0, 1, points.size()).setProduct(field.on(cell), values);
      int where = 0;
      double best = Double.NEGATIVE_INFINITY;
      for (int point = 0; point < points.size(); point++) {
        double value = sign * room.data()[point];
        if (value > best) {
          where = point;
          best = value;
        }
      }
      return new Peak(cell, points.get(where), best);
    }
  }

  /** A compass search within a peak's cell, which must have moved before its step is so short. */
  private static double climb(
      CellField field, Peak start, SimplexBasis basis, double sign, double spacing, double futile) {
    int cell = start.cell();
    boolean hasMoved = false;
    double[] point = start.point();
    double best = sign * field.value(cell, 0, basis.values(point));
    for (double step = spacing;
        step > (hasMoved ? FINEST_STEP : Math.max(FINEST_STEP, futile));
        step *= 0.55) {
      for (int[] direction : DIRECTIONS) {
        double[] trial = {point[0] + step * direction[0], point[1] + step * direction[1]};
        if (Math.min(trial[0], trial[1]) >= 0 && trial[0] + trial[1] <= 1 + 1e-14) {
          double value = sign * field.value(cell, 0, basis.values(trial));
          hasMoved |= value > best;
          point = value > best ? trial : point;
          best = Math.max(best, value);
        }
      }
    }
    return best;
  }
}
