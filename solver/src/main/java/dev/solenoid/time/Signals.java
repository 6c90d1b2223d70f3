package dev.solenoid.time;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.model.Problem;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.transport.ScalarData;
import dev.solenoid.transport.ScalarProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A problem's data that change in time, each at a few points. All ranks have the same points,
 * whatever their number, so only the constructor is collective.
 */
final class Signals {
  private static final int POINTS = 16;
  private static final int TIMES = 256;
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** No scale is less than this share of the values, so that their round-off makes no kinks. */
  private static final double LEAST_SCALE = 1e-5;

  private final List<Signal> signals = new ArrayList<>();
  private final double[] first;

  /** For each signal, the greatest change from its first values that is known. */
  private double[] scales;

  /** Whether there are data that stay as they are. */
  private boolean hasConstants;

  private int size;

  /** One condition or force. Its values lie in a range of each sample. */
  private record Signal(List<ScalarField> fields, List<double[]> points, int from, int to) {}

  Signals(Problem problem) {
    DistributedMesh mesh = problem.physics().spaces().mesh();
    for (Boundary boundary : problem.boundaries().conditions()) {
      add(boundary.condition().data(), () -> pickOn(mesh, boundary.facets()));
    }
    for (BoundaryRule rule : problem.rules()) {
      add(
          rule.condition().isPeriodic() ? rule.condition().data() : List.of(),
          () -> List.of(new double[3]));
    }
    long[] cells = IntStream.range(0, mesh.cellCount()).mapToLong(mesh::cellKey).toArray();
    double[] typical = typicalScalars(problem);
    add(
        problem.force().stream().map(field -> field.withScalars(typical)).toList(),
        () -> pick(mesh, cells, cell -> Centres.ofCell(mesh, cell)));
    for (ScalarProblem scalar : problem.scalars()) {
      add(
          List.of(scalar.source().withScalars(typical)),
          () -> pick(mesh, cells, cell -> Centres.ofCell(mesh, cell)));
      for (ScalarProblem.Side side : scalar.boundaries()) {
        add(side.condition().data(), () -> pickOn(mesh, side.facets()));
      }
    }
    scales = new double[signals.size()];
    first = sample(0);
    for (double time : spread(problem.statement().schedule().end())) {
      at(time);
    }
  }

  /**
   * Near their first and their given values, but at none at which a formula is likely to vanish.
   * Collective.
   */
  private static double[] typicalScalars(Problem problem) {
    List<ScalarData> data = ScalarData.of(problem.physics().spaces(), problem.scalars(), 0);
    double[] values = data.isEmpty() ? new double[0] : problem.carried().means();
    for (int s = 0; s < values.length; s++) {
      double first = values[s];
      double other =
          data.get(s).greatest() > first
              ? data.get(s).greatest()
              : data.get(s).least() < first ? data.get(s).least() : first == 0 ? 1 : 0.9 * first;
      values[s] += (0.25 + (s + 1) * GOLDEN % 1 / 2) * (other - first);
    }
    return values;
  }

  /** Times all over a run, which no period of its data lines up with. */
  static double[] spread(double end) {
    return IntStream.rangeClosed(1, TIMES).mapToDouble(i -> end * (i * GOLDEN % 1)).toArray();
  }

  private void add(List<ScalarField> fields, Supplier<List<double[]>> points) {
    if (fields.stream().noneMatch(ScalarField::changesInTime)) {
      hasConstants |= !fields.stream().allMatch(ScalarField::isZero);
      return;
    }
    List<double[]> picked = points.get();
    int from = size;
    size += fields.size() * picked.size();
    signals.add(
        new Signal(fields.stream().map(ScalarField::unchecked).toList(), picked, from, size));
  }

  private static List<double[]> pickOn(DistributedMesh mesh, int[] facets) {
    return pick(mesh, Ledger.keysOf(mesh, facets), i -> Centres.ofFacet(mesh, facets[i]));
  }

  /** The points whose keys come first in a scrambled order. Collective. */
  private static List<double[]> pick(
      DistributedMesh mesh, long[] keys, IntFunction<double[]> point) {
    Communicator communicator = mesh.communicator();
    long[] scrambled =
        Arrays.stream(keys).map(key -> key * 0x9E3779B97F4A7C15L & Long.MAX_VALUE).toArray();
    List<double[]> picked = new ArrayList<>();
    while (picked.size() < POINTS) {
      long next = communicator.min(Arrays.stream(scrambled).min().orElse(Long.MAX_VALUE));
      if (next == Long.MAX_VALUE) {
        break;
      }
      double[] place = new double[3];
      for (int i = 0; i < keys.length; i++) {
        if (scrambled[i] == next) {
          scrambled[i] = Long.MAX_VALUE;
          place = point.apply(i);
        }
      }
      communicator.allReduce(place, place.length, Reduction.SUM);
      picked.add(place);
    }
    return picked;
  }

  boolean isEmpty() {
    return signals.isEmpty();
  }

  private double[] sample(double time) {
    double[] values = new double[size];
    int k = 0;
    for (Signal signal : signals) {
      for (ScalarField field : ScalarField.atTime(signal.fields(), time)) {
        for (double[] point : signal.points()) {
          // A bad value is refused where a step takes it.
          double value = field.at(point);
          values[k++] = Double.isFinite(value) ? value : 0;
        }
      }
    }
    return values;
  }

  /** All values at a time. */
  double[] at(double time) {
    double[] values = sample(time);
    for (int i = 0; i < scales.length; i++) {
      for (int k = signals.get(i).from(); k < signals.get(i).to(); k++) {
        scales[i] =
            Math.max(
                scales[i],
                Math.max(Math.abs(values[k] - first[k]), LEAST_SCALE * Math.abs(values[k])));
      }
    }
    return values;
  }

  /** The greatest entry of a sum of samples, each times its weight, over its signal's scale. */
  double measure(double[] weights, double[]... samples) {
    double[] sum = Stencil.combine(weights, Arrays.asList(samples));
    double greatest = 0;
    for (int i = 0; i < scales.length; i++) {
      for (int k = signals.get(i).from(); k < signals.get(i).to() && scales[i] > 0; k++) {
        greatest = Math.max(greatest, Math.abs(sum[k]) / scales[i]);
      }
    }
    return greatest;
  }

  /** The share of their greatest size that the data have at a time, up to 1. */
  double strength(double time) {
    return hasConstants || isEmpty() ? 1 : Math.min(1, measure(new double[] {1}, at(time)));
  }

  /** Collective. */
  void keep(Ledger ledger) {
    double[] stored = ledger.numbers(scales);
    scales =
        IntStream.range(0, stored.length)
            .mapToDouble(i -> Math.max(scales[i], stored[i]))
            .toArray();
  }
}
