package dev.solenoid.problem;

/**
 * What lies behind a pressure boundary. With the outflow {@code Q}, the boundary's pressure is
 * {@code P + resistance Q}, where {@code capacitance dP/dt = Q - (P - value) / distalResistance}.
 * That is the Windkessel of three elements (Westerhof, Elzinga and Sipkema, 1971).
 *
 * @param backflow the factor of the term that takes energy from entering fluid; NaN if unsaid
 */
public record Outflow(
    double resistance, double capacitance, double distalResistance, double backflow) {
  public static final Outflow FREE = new Outflow(0, 0, 0, Double.NaN);

  /** With this factor, entering fluid brings no energy in. */
  public static final double STABLE_BACKFLOW = 0.5;

  /** That of a steady flow. */
  public double totalResistance() {
    return resistance + distalResistance;
  }

  /** Zero if it is unsaid. */
  public double backflowFactor() {
    return Double.isNaN(backflow) ? 0 : backflow;
  }

  public Outflow withBackflow(double factor) {
    return new Outflow(resistance, capacitance, distalResistance, factor);
  }

  /** With the default of a flow in time. */
  Outflow inTime() {
    return Double.isNaN(backflow) && totalResistance() > 0 ? withBackflow(STABLE_BACKFLOW) : this;
  }
}
