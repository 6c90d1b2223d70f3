package dev.solenoid.element;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A scalar coefficient on a rank's cells. Nothing here is collective.
 *
 * @param means the one value of each cell, or its mean over the true cell
 * @param relative by cell, the values at the {@link CellQuadrature} over their mean; null on a cell
 *     with one value, and empty if all have one
 */
public record CellSamples(double[] means, double[] @Nullable [] relative) {
  /** One value for each cell. */
  public static CellSamples of(double[] values) {
    return new CellSamples(values, new double[0][]);
  }

  /** Zeros, to be filled. */
  public static CellSamples blank(int cells, boolean pointwise) {
    return new CellSamples(new double[cells], new double[pointwise ? cells : 0][]);
  }

  /** Null on a cell with one value. */
  public double @Nullable [] within(int cell) {
    return cell < relative.length ? relative[cell] : null;
  }

  /** The value at one of a cell's points, over the mean. */
  public double within(int cell, int point) {
    double[] values = within(cell);
    return values == null ? 1 : values[point];
  }

  /** Takes a cell's values, none of them negative, at points that have been moved to it. */
  public void set(int cell, CellQuadrature points, double[] values) {
    double mean = points.mean(values);
    boolean varies = false;
    for (double value : values) {
      varies |= value != values[0];
    }
    // The mean of equal values has round-off, which would count as a contrast.
    means[cell] = varies ? mean : values[0];
    relative[cell] = varies ? Arrays.stream(values).map(value -> value / mean).toArray() : null;
  }

  /** All values that the cells take. */
  public DoubleStream values() {
    DoubleStream atPoints =
        IntStream.range(0, relative.length)
            .filter(cell -> relative[cell] != null)
            .boxed()
            .flatMapToDouble(
                cell ->
                    Arrays.stream(Objects.requireNonNull(relative[cell]))
                        .map(r -> r * means[cell]));
    return DoubleStream.concat(Arrays.stream(means), atPoints);
  }

  /** Whether both have the very same arrays. */
  public boolean isSameAs(CellSamples other) {
    return means == other.means && relative == other.relative;
  }
}
