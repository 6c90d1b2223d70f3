package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Dense;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.problem.Spaces;
import dev.solenoid.transport.ScalarData;
import dev.solenoid.transport.ScalarState;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The solved scalars of a flow, on one rank. They may be none. Their errors and ranges are found on
 * first use, which is collective.
 */
public final class Scalars {
  private static final double ROUND_OFF = 1e-13;

  private final List<ScalarData> data;
  private final CellField velocity;
  private final ScalarState state;
  private final double[] levels;
  private final double noise;
  private final List<ScalarError> errors = new ArrayList<>();
  private final List<Range> ranges = new ArrayList<>();

  /**
   * For each, the range of its data and of its values in the whole run; empty for a steady state.
   */
  private double[] ofRun = {};

  /** The least and the greatest value, with the errors that their cells suggest. */
  public record Range(double min, double max, double minError, double maxError) {}

  /**
   * Takes the conditions and the straight cells' velocity that a state was solved for.
   *
   * @param levels the means that the scalars have started from
   * @param noise the solver's error, over the distance of the values and the data from those
   */
  public Scalars(
      List<ScalarData> data, CellField velocity, ScalarState state, double[] levels, double noise) {
    this.data = data;
    this.velocity = velocity;
    this.state = state;
    this.levels = levels;
    this.noise = noise;
  }

  static Scalars none(Spaces spaces) {
    ScalarState state = ScalarState.zeros(spaces, 0);
    return new Scalars(List.of(), state.cells(), state, new double[0], 0);
  }

  public List<String> names() {
    return data.stream().map(each -> each.problem().name()).toList();
  }

  public int count() {
    return state.count();
  }

  public ScalarState state() {
    return state;
  }

  ScalarData data(int scalar) {
    return data.get(scalar);
  }

  /** About what the solver and round-off leave in a value. */
  double noise(int scalar, double value) {
    double reach =
        Math.max(
            data.get(scalar).greatest() - levels[scalar],
            levels[scalar] - data.get(scalar).least());
    return noise * Math.max(reach, Math.abs(value - levels[scalar])) + ROUND_OFF * Math.abs(value);
  }

  CellField velocity() {
    return velocity;
  }

  public List<ScalarError> errors() {
    while (errors.size() < count()) {
      errors.add(new ScalarError(this, errors.size()));
    }
    return errors;
  }

  /** The sum of their mesh errors. */
  public double totalError() {
    return errors().stream().mapToDouble(ScalarError::total).sum();
  }

  /** Among the points of a lattice with twice the order. */
  public List<Range> ranges() {
    if (ranges.size() < count()) {
      Layout layout = state.spaces().layout();
      LagrangeShape lattice = new LagrangeShape(layout.dimension(), 2 * layout.order());
      Dense table = Dense.zeros(layout.cellModes(), lattice.size());
      for (int node = 0; node < lattice.size(); node++) {
        table
            .part(0, node, table.rows(), 1)
            .copyFrom(
                Dense.packed(
                    state.spaces().reference().basis().values(lattice.point(node)),
                    0,
                    table.rows(),
                    1));
      }
      IntStream.range(0, count()).forEach(scalar -> ranges.add(rangeOf(scalar, table)));
    }
    return ranges;
  }

  private Range rangeOf(int scalar, Dense table) {
    DistributedMesh mesh = state.spaces().mesh();
    Dense values = Dense.zeros(1, table.columns());
    double[] own = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
    int[] where = {-1, -1};
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      values.setProduct(state.cells().on(cell).rowRange(scalar, 1), table);
      for (int k = 0; k < 2 * values.columns(); k++) {
        double value = k % 2 == 0 ? -values.data()[k / 2] : values.data()[k / 2];
        if (value > own[k % 2]) {
          own[k % 2] = value;
          where[k % 2] = cell;
        }
      }
    }
    double[] all = state.spaces().parts().max(own.clone());
    ScalarError error = errors().get(scalar);
    double[] locals =
        state
            .spaces()
            .parts()
            .max(
                IntStream.range(0, 2)
                    .mapToDouble(
                        end ->
                            where[end] >= 0 && own[end] == all[end] ? error.local(where[end]) : 0)
                    .toArray());
    return new Range(0 - all[0], all[1], locals[0], locals[1]);
  }

  /**
   * For each scalar: minus the least and the greatest of its data, and then of its values. In time,
   * those of the whole run.
   */
  public double[] extremes() {
    return ofRun.length > 0
        ? ofRun
        : IntStream.range(0, count())
            .boxed()
            .flatMapToDouble(
                s ->
                    DoubleStream.of(
                        -data.get(s).least(),
                        data.get(s).greatest(),
                        -ranges().get(s).min(),
                        ranges().get(s).max()))
            .toArray();
  }

  boolean isInTime() {
    return ofRun.length > 0;
  }

  /** Makes the {@link #extremes} those of a whole run in time. Not collective. */
  public void standFor(double[] extremes) {
    ofRun = extremes;
  }
}
