package dev.solenoid.element;

/** Jacobi polynomials in homogeneous form, which has no singularity where a simplex collapses. */
final class Jacobi {
  private Jacobi() {}

  /** {@code s^n P_n^(alpha, 0)(2 t / s - 1)}, then its derivatives by {@code t} and {@code s}. */
  static double[] evaluate(int degree, int alpha, double t, double s) {
    double[] previous = {1, 0, 0};
    if (degree == 0) {
      return previous;
    }
    double[] current = {(alpha + 2) * t - s, alpha + 2, -1};
    for (int n = 2; n <= degree; n++) {
      double c = 2 * n + alpha;
      double divisor = 2 * n * (c - n) * (c - 2);
      double byT = 2 * (c - 1) * c * (c - 2) / divisor;
      double byS = (c - 1) * (alpha * alpha - c * (c - 2)) / divisor;
      double back = 2 * (c - n - 1) * (n - 1) * c / divisor;
      double linear = byT * t + byS * s;
      double[] next = {
        linear * current[0] - back * s * s * previous[0],
        linear * current[1] + byT * current[0] - back * s * s * previous[1],
        linear * current[2] + byS * current[0] - back * s * (s * previous[2] + 2 * previous[0])
      };
      previous = current;
      current = next;
    }
    return current;
  }
}
