package dev.solenoid.linalg;

import dev.solenoid.fault.InputException;

/** Arrays with room at the end, so that kernels can load and store whole vectors without masks. */
public final class Storage {
  /** The most lanes that a kernel's vector has. */
  public static final int PADDING = 16;

  private static final ThreadLocal<long[]> TALLY = ThreadLocal.withInitial(() -> new long[1]);

  private static final int ZEROS = 512;
  private static final double[] DOUBLE_ZEROS = new double[ZEROS];
  private static final float[] FLOAT_ZEROS = new float[ZEROS];

  private Storage() {}

  /** The bytes that this thread has taken here so far. */
  public static long bytesOfThisThread() {
    return TALLY.get()[0];
  }

  public static double[] doubles(long length) {
    TALLY.get()[0] += length * Double.BYTES;
    return new double[padded(length)];
  }

  public static float[] floats(long length) {
    TALLY.get()[0] += length * Float.BYTES;
    return new float[padded(length)];
  }

  private static int padded(long length) {
    if (length > Integer.MAX_VALUE - ZEROS - PADDING) {
      throw new InputException(
          "one rank's share of the problem needs an array of "
              + length
              + " numbers, more than Java allows. Use more ranks (--ranks), or lower refine or"
              + " method.order.");
    }
    return (int) length + PADDING;
  }

  /** Zeros a range. A copy is several times as fast as the loop of {@code Arrays.fill}. */
  static void clear(double[] values, int from, int to) {
    for (int at = from; at < to; at += ZEROS) {
      System.arraycopy(DOUBLE_ZEROS, 0, values, at, Math.min(ZEROS, to - at));
    }
  }

  static void clear(float[] values, int from, int to) {
    for (int at = from; at < to; at += ZEROS) {
      System.arraycopy(FLOAT_ZEROS, 0, values, at, Math.min(ZEROS, to - at));
    }
  }
}
