package dev.solenoid.mesh;

/** Rounds points to integers, so that sorting them is quick and not decided by round-off. */
public final class Lattice {
  /** Keeps the points of a regular grid away from the steps of the rounding. */
  private static final double OFFSET = 1 / Math.PI;

  private Lattice() {}

  /** Each coordinate as an integer of at most 30 {@code bits}, on one scale for all axes. */
  public static int[] round(int dimension, double[] points, int bits) {
    double[] low = new double[dimension];
    double extent = 0;
    for (int axis = 0; axis < dimension; axis++) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int i = axis; i < points.length; i += dimension) {
        least = points[i] < least ? points[i] : least;
        most = points[i] > most ? points[i] : most;
      }
      low[axis] = least;
      extent = Math.max(extent, most - least);
    }
    double scale = extent > 0 ? ((1 << bits) - 1) / extent : 0;
    int[] rounded = new int[points.length];
    for (int axis = 0; axis < dimension; axis++) {
      for (int i = axis; i < points.length; i += dimension) {
        rounded[i] = (int) ((points[i] - low[axis]) * scale + OFFSET);
      }
    }
    return rounded;
  }
}
