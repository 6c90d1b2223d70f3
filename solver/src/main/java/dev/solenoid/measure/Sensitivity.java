package dev.solenoid.measure;

/**
 * What a figure's error follows from, for a {@link Comparison}.
 *
 * @param size what the flow's relative error is a share of. It has no part that is exact, such as
 *     the atmosphere's pressure. NaN stands for the figure's own size.
 * @param local the error that the cells at the figure's own place suggest
 * @param scalar the one whose figure it is; -1 for the flow's
 */
public record Sensitivity(double size, double local, Kind kind, int scalar) {
  /** How a figure is made. */
  public enum Kind {
    PLAIN,
    /** The method gives it exactly, but for the geometry and the solver's error. */
    CONSERVED,
    /**
     * The greatest value along a wall, which feels that wall's shape far more than the whole flow
     * does.
     */
    PEAK
  }

  public static final Sensitivity OWN_SIZE = of(Double.NaN);

  /** For a figure whose true value is infinite. */
  public static final Sensitivity UNBOUNDED = of(Double.POSITIVE_INFINITY);

  Sensitivity(double size, double local) {
    this(size, local, Kind.PLAIN);
  }

  public Sensitivity(double size, double local, Kind kind) {
    this(size, local, kind, -1);
  }

  static Sensitivity ofScalar(int scalar, double size, double local) {
    return new Sensitivity(size, local, Kind.PLAIN, scalar);
  }

  static Sensitivity of(double size) {
    return new Sensitivity(size, 0);
  }

  Sensitivity unboundedIf(boolean infinite) {
    return infinite ? UNBOUNDED : this;
  }
}
