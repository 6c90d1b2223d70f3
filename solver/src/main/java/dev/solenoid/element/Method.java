package dev.solenoid.element;

import dev.solenoid.fault.InputException;

/**
 * A scheme at an order.
 *
 * @param order the degree of the velocity
 * @param alpha the penalty of {@link Scheme#HDG}
 * @param pointwise whether the viscosity and the permeability are taken at quadrature points, and
 *     not once for each cell
 */
public record Method(Scheme scheme, int order, double alpha, boolean pointwise) {
  public static final int MAX_ORDER = 6;
  public static final double DEFAULT_ALPHA = 6;

  /** One that takes one value of a coefficient for each cell. */
  public Method(Scheme scheme, int order, double alpha) {
    this(scheme, order, alpha, false);
  }

  public static Method of(Scheme scheme, int order) {
    return new Method(scheme, order, DEFAULT_ALPHA);
  }

  public Method withScheme(Scheme value) {
    return new Method(value, order, alpha, pointwise);
  }

  public Method withOrder(int value) {
    return new Method(scheme, value, alpha, pointwise);
  }

  public Method withAlpha(double value) {
    return new Method(scheme, order, value, pointwise);
  }

  public Method withPointwise(boolean value) {
    return new Method(scheme, order, alpha, value);
  }

  public boolean hasCurvedCells() {
    return order >= 2 && (scheme == Scheme.MCS || scheme == Scheme.MCS_GRADIENT);
  }

  /** In a few words, for the user. */
  public String describe() {
    return scheme.label() + ", order " + order + (pointwise ? ", pointwise" : "");
  }

  /** Refuses a combination that does not exist. */
  public void check(int dimension) {
    if (order < 1 || order > MAX_ORDER) {
      throw new InputException(
          "method.order is " + order + ", but it must be from 1 to " + MAX_ORDER + ".");
    }
    if (scheme == Scheme.HDG && (order != 1 || dimension != 3)) {
      throw new InputException(
          "method.scheme \"hdg\" exists only at order 1 in 3D, and this is order "
              + order
              + " in "
              + dimension
              + "D. Use \"mcs\""
              + (dimension == 3 ? ", or set method.order = 1." : "."));
    }
    if (scheme == Scheme.HDG && !(alpha > 0 && Double.isFinite(alpha))) {
      throw new InputException("method.alpha is " + alpha + ", but it must be positive.");
    }
  }
}
