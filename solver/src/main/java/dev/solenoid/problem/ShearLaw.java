package dev.solenoid.problem;

/**
 * The dynamic viscosity of a rank's cells, as a function of the shear rate {@code sqrt(2 D : D)}.
 */
public interface ShearLaw {
  /** The rate whose viscosity a solve tries first, and an inflow's profile is made with. */
  double FIRST_RATE = 1;

  /** The relative step of the difference quotient for the slope. */
  double STEP = 1e-5;

  /** A stress that does not rise with the rate would leave Newton's matrix indefinite. */
  double LEAST_SLOPE = -0.9999;

  /** That of a cell with one rate throughout. Throws unless it is positive and finite. */
  double viscosity(int cell, double shearRate);

  /** The same at a place in the cell. */
  double viscosity(int cell, double[] place, double shearRate);

  /** Where a cell with one value takes it. */
  double[] centre(int cell);

  /** The slope of the viscosity's logarithm over that of the rate. */
  default double slope(int cell, double[] place, double rate) {
    double ratio =
        viscosity(cell, place, rate * (1 + STEP)) / viscosity(cell, place, rate / (1 + STEP));
    return Math.max(LEAST_SLOPE, Math.log(ratio) / (2 * Math.log1p(STEP)));
  }
}
