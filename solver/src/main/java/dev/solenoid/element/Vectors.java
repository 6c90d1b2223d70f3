package dev.solenoid.element;

/** Arithmetic on vectors of three entries. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  public static void cross(double[] a, double[] b, double[] product) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
  }

  /** Scales a vector to length one, and returns its former length. */
  public static double normalize(double[] a) {
    double length = Math.sqrt(dot(a, a));
    double reciprocal = 1 / length;
    a[0] *= reciprocal;
    a[1] *= reciprocal;
    a[2] *= reciprocal;
    return length;
  }

  /** Writes the point of a simplex with the given reference coordinates. */
  static void combine(double[][] corners, double[] reference, double[] point) {
    for (int x = 0; x < 3; x++) {
      double offset = 0;
      for (int a = 0; a < reference.length; a++) {
        offset += reference[a] * (corners[a + 1][x] - corners[0][x]);
      }
      point[x] = corners[0][x] + offset;
    }
  }
}
