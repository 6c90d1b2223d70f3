package dev.solenoid.linalg;

import dev.solenoid.fault.InputException;

/** Arrays with room at the end, so that kernels can load and store whole vectors without masks. */
public final class Storage {
  /** The most lanes that a kernel's vector has. */
  public static final int PADDING = 16;

  private static final ThreadLocal<long[]> TALLY = ThreadLocal.withInitial(() -> new long[1]);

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
    if (length > Integer.MAX_VALUE - 4 * PADDING) {
      throw new InputException(
          "one rank's share of the problem needs an array of "
              + length
              + " numbers, more than Java allows. Use more ranks (--ranks), or lower refine or"
              + " method.order.");
    }
    return (int) length + PADDING;
  }
}
