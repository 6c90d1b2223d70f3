package dev.solenoid.particles;

import dev.solenoid.element.Quadrature;

/**
 * A tracer, which moves with the fluid. Its path in the reference cell solves {@code dr/ds = U(r)},
 * and its time {@code dt/ds = J}. Since {@code U} is a polynomial, the path's Taylor series follows
 * term by term (Moore, 1966).
 */
final class Drift implements Motion {
  /**
   * The last term of a step, over the cell's size. The one before may be so many times that, since
   * one alone can vanish by chance.
   */
  private static final double TOLERANCE = 2e-8;

  private static final double BEFORE = 100;

  private static final int MOST_TERMS = 14;

  /** Keeps the terms finite where the fluid is nearly at rest. */
  private static final double MOST_TURNS = 1e6;

  private static final Quadrature GAUSS = Quadrature.of(1, 5);

  private final CellFlow flow;

  /** By degree and monomial, the terms of that monomial's series. */
  private final double[] series;

  /** By degree, the terms of the three coordinates. */
  private final double[] path = new double[3 * (MOST_TERMS + 1)];

  private final double[] rate = new double[3];
  private final double[] point = new double[3];
  private int cell;
  private int degree;

  /** The series' unit of {@code s}, and the share of that which the step takes. */
  private double unit;

  private double reach;

  Drift(CellFlow flow) {
    this.flow = flow;
    series = new double[flow.terms * (MOST_TERMS + 1)];
  }

  @Override
  public void plan(Particle particle, double timeLeft) {
    cell = particle.cell;
    int at = flow.start(cell);
    flow.evaluate(cell, particle.reference, rate);

    unit =
        Math.min(
            Math.min(flow.timeToLeave(particle.reference, rate), MOST_TURNS / flow.greatest[cell]),
            isCurved() ? 2 * timeLeft : timeLeft);
    System.arraycopy(particle.reference, 0, path, 0, 3);
    double before = Double.POSITIVE_INFINITY;
    for (degree = 1; ; degree++) {
      double size = addTerm(at, degree - 1);
      if ((size <= TOLERANCE && before <= BEFORE * TOLERANCE) || degree == MOST_TERMS) {
        reach =
            degree < MOST_TERMS
                ? 1
                : Math.min(
                    1,
                    Math.min(
                        Math.pow(BEFORE * TOLERANCE / before, 1.0 / (degree - 1)),
                        Math.pow(TOLERANCE / size, 1.0 / degree)));
        return;
      }
      before = size;
    }
  }

  /**
   * Finds the monomials' term of some degree, and from that the path's next, whose size it returns.
   */
  private double addTerm(int at, int n) {
    int terms = flow.terms;
    double[] coefficients = flow.coefficients;
    double x = 0;
    double y = 0;
    double z = 0;
    for (int m = n == 0 ? 0 : 1; m < terms; m++) {
      double sum =
          m == 0
              ? 1
              : m <= flow.d ? path[3 * n + m - 1] : product(flow.parents[m], flow.axes[m], n);
      series[n * terms + m] = sum;
      x += coefficients[at + 3 * m] * sum;
      y += coefficients[at + 3 * m + 1] * sum;
      z += coefficients[at + 3 * m + 2] * sum;
    }
    double factor = unit / (n + 1);
    path[3 * n + 3] = factor * x;
    path[3 * n + 4] = factor * y;
    path[3 * n + 5] = factor * z;
    return factor * (Math.abs(x) + Math.abs(y) + Math.abs(z));
  }

  /** A term of a monomial's series times a coordinate's. */
  private double product(int monomial, int axis, int n) {
    double sum = 0;
    for (int left = monomial, right = 3 * n + axis; right >= 0; left += flow.terms, right -= 3) {
      sum += series[left] * path[right];
    }
    return sum;
  }

  private boolean isCurved() {
    return flow.mesh.curvature().isCurved(cell);
  }

  @Override
  public void place(double share, double[] reference) {
    double s = share * reach;
    double x = 0;
    double y = 0;
    double z = 0;
    for (int k = 3 * degree; k >= 0; k -= 3) {
      x = x * s + path[k];
      y = y * s + path[k + 1];
      z = z * s + path[k + 2];
    }
    reference[0] = x;
    reference[1] = y;
    reference[2] = z;
  }

  @Override
  public double time(double share) {
    double stretch = isCurved() ? 0 : 1;
    for (int q = 0; q < GAUSS.size() && isCurved(); q++) {
      place(share * GAUSS.points()[q][0], point);
      stretch += GAUSS.weights()[q] * flow.map(cell, point).determinant();
    }
    return stretch * share * reach * unit;
  }
}
