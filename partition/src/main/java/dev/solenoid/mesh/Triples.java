package dev.solenoid.mesh;

import java.util.List;

/** Arithmetic on vectors of three components. */
public final class Triples {
  private Triples() {}

  /** From one point to another, where {@code points} has three numbers for each. */
  public static double[] step(double[] points, int from, int to) {
    double[] step = new double[3];
    for (int axis = 0; axis < 3; axis++) {
      step[axis] = points[3 * to + axis] - points[3 * from + axis];
    }
    return step;
  }

  public static double[] cross(double[] a, double[] b) {
    return new double[] {
      a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
    };
  }

  public static double[] times(double factor, double[] a) {
    return new double[] {factor * a[0], factor * a[1], factor * a[2]};
  }

  /** {@code a + factor b}. */
  public static double[] plus(double[] a, double factor, double[] b) {
    return new double[] {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
  }

  /** Zero stays zero. */
  public static double[] unit(double[] a) {
    double length = length(a);
    return length == 0 ? a.clone() : times(1 / length, a);
  }

  public static double[] minus(double[] a, double[] b) {
    return plus(a, -1, b);
  }

  public static double[] middle(double[] a, double[] b) {
    return plus(a, 0.5, minus(b, a));
  }

  /** The unit vector along a coordinate axis. */
  public static double[] axis(int index) {
    double[] axis = new double[3];
    axis[index] = 1;
    return axis;
  }

  /** Of the first three numbers of each point; zero for none. */
  public static double[] mean(List<double[]> points) {
    return points.stream()
        .reduce(new double[3], (sum, point) -> plus(sum, 1.0 / points.size(), point));
  }

  public static double distance(double[] a, double[] b) {
    return length(minus(a, b));
  }

  /** A triangle's normal, whose length is its area. */
  public static double[] area(double[] a, double[] b, double[] c) {
    return times(0.5, cross(minus(b, a), minus(c, a)));
  }

  public static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  public static double length(double[] a) {
    return Math.sqrt(dot(a, a));
  }
}
