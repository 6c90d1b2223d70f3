package dev.solenoid.measure;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes error bars from two solves of one problem by different methods. With their values {@code J}
 * and {@code J'} of a figure, and their {@linkplain MeshError mesh errors} {@code e} and {@code
 * e'},
 *
 * <pre>bar = SAFETY |J - J'| e / |e - e'| + floor + the solver's error</pre>
 *
 * <p>The fraction is the error over the difference, if both errors follow their indicators. Two
 * methods can also agree by chance, so the floor is what the better one's indicator suggests, by
 * the figure's {@link Sensitivity}. Nothing here is collective.
 */
public final class Comparison {
  private static final double SAFETY = 2;

  /** At a sharp edge, the difference is a third or a quarter of the error. */
  private static final double MOST_FRACTION = 5;

  /** For a scheme without an indicator, which is of the lowest order. */
  private static final double UNKNOWN_FRACTION = 2;

  /** A small component may be off by this share of what the whole vector may. */
  private static final double SIDEWAYS = 0.5;

  private static final double NOISE_PER_ERROR = 10;
  private static final double ULPS = 64;

  private final double fraction;
  private final double peakFraction;
  private final double leastError;
  private final double ofShape;
  private final double ownNoise;
  private final double noise;
  private final boolean otherIsFiner;

  /** The same with each scalar's mesh error. */
  private final List<Comparison> ofScalars;

  /**
   * Takes the flow that gets the bars, and the other. Both must have their mesh error.
   *
   * @param corrected whether the other's figures were corrected for the shape of its round walls
   */
  public Comparison(Solution flow, Solution other, boolean corrected) {
    this(flow, other, corrected, -1);
  }

  private Comparison(Solution flow, Solution other, boolean corrected, int scalar) {
    double own = error(flow, scalar);
    ofScalars =
        IntStream.range(0, scalar < 0 ? flow.scalars().count() : 0)
            .mapToObj(each -> new Comparison(flow, other, corrected, each))
            .toList();
    ofShape = corrected ? 0 : other.meshError().ofShape();
    double others = error(other, scalar) - (corrected ? other.meshError().ofShape() : 0);
    otherIsFiner = other.discretisation().layout().order() > flow.discretisation().layout().order();
    double gain = otherIsFiner ? own - others : others - own;
    // What the shape leaves in both flows is in the floor, and not in their difference.
    fraction = bounded((own - Math.min(ofShape, flow.meshError().ofShape())) / gain);
    peakFraction = bounded(own / gain);
    // Without an indicator, the whole flow is near a jump.
    leastError =
        Double.isNaN(others) ? 1 : Math.min(1, otherIsFiner ? others : Math.min(own, others));
    ownNoise = NOISE_PER_ERROR * flow.solverError();
    noise = Math.max(ownNoise, other.solverError());
  }

  /**
   * A scalar has the errors of its flow and of the scalars in its source too, and a flow those that
   * it follows.
   */
  private static double error(Solution flow, int scalar) {

    Scalars scalars = flow.scalars();
    double own = flow.meshError().total();
    return (scalar >= 0 && Double.isNaN(own) ? 0 : own)
        + IntStream.range(0, scalars.count())
            .filter(s -> flow.dependsOn(scalar, s))
            .mapToDouble(s -> scalars.errors().get(s).total())
            .sum();
  }

  private static double bounded(double ratio) {
    return Double.isNaN(ratio)
        ? UNKNOWN_FRACTION
        : Math.max(1, ratio > 0 ? Math.min(ratio, MOST_FRACTION) : MOST_FRACTION);
  }

  /**
   * The part of a bar that the shape of round walls leaves, however fine the mesh.
   *
   * @param size that of the figure's {@link Sensitivity}
   * @param correction what the other's figure was corrected by
   */
  double ofShape(double size, double correction) {
    return SAFETY * Math.abs(correction) + ofShape * size;
  }

  /** Likewise the part that is the solver's error. */
  double ofSolver(double size) {
    return ownNoise * size;
  }

  /** A figure with its bars, given the same of the other solve; NaN where it has none. */
  Figure bound(Figure figure, @Nullable Figure other) {
    if (figure.sensitivity() == null) {
      return figure;
    }
    if (figure.sensitivity().scalar() >= 0 && !ofScalars.isEmpty()) {
      return ofScalars.get(figure.sensitivity().scalar()).bound(figure, other);
    }
    double[][] bars = new double[figure.rows().length][];
    for (int i = 0; i < bars.length; i++) {
      bars[i] = new double[figure.rows()[i].length];
      for (int j = 0; j < bars[i].length; j++) {
        bars[i][j] =
            other == null || other.rows().length != bars.length
                ? Double.NaN
                : bar(figure, other, i, j);
      }
    }
    return figure.withBars(bars);
  }

  private double bar(Figure figure, Figure other, int i, int j) {
    Sensitivity own = Objects.requireNonNull(figure.sensitivity());
    Sensitivity others = Objects.requireNonNull(other.sensitivity());
    double value = figure.rows()[i][j];
    double difference = Math.abs(value - other.rows()[i][j]);
    double size = Math.max(figure.size(i, j), other.size(i, j));
    if (Double.isInfinite(size)) {
      return size;
    }
    double share =
        figure.shape().hasPlainRows()
            ? size
            : Math.max(Math.min(size, Math.abs(value)), SIDEWAYS * size);
    double local = (otherIsFiner ? others : own).local();
    double floor = leastError * share + local;
    double roundOff = value == 0 ? 0 : ULPS * Math.ulp(value);
    if (own.kind() == Sensitivity.Kind.CONSERVED) {
      difference = Math.max(0, difference - NOISE_PER_ERROR * noise * size);
      floor = 0;
    } else if (Double.isInfinite(local) && difference <= noise * size + roundOff) {
      // The flow has nothing of a sharp edge's mode.
      floor = 0;
    }
    return SAFETY * (own.kind() == Sensitivity.Kind.PEAK ? peakFraction : fraction) * difference
        + floor
        + ownNoise * size
        + roundOff;
  }
}
