package dev.solenoid.linalg;

/**
 * The loops that take the time. They have a Vector API form and a plain twin.
 *
 * <p>Arrays must come from {@link Storage}: a kernel may read past the entries it is given, and may
 * write past them in a scratch array ({@code sum}).
 */
public interface Kernels {
  /** The vector kernels where the JVM and the processor have them, else the plain ones. */
  static Kernels get() {
    return KernelProvider.CHOSEN;
  }

  /** Has the kernels compiled in the background, while the caller does something else. */
  static void warmUp() {
    KernelWarmUp.start();
  }

  String description();

  /** Sets {@code c} to {@code factor * a * b}, or adds that to it. */
  void multiply(double factor, Dense a, Dense b, boolean add, Dense c);

  /**
   * Sets {@code sum} to a block row times {@code x}, or adds that to it.
   *
   * @param direction 1 or -1: the way in which the caller goes through the rows. Reading each row
   *     the same way lets the processor prefetch, which doubles the speed of a backward sweep.
   */
  void multiplyRow(FloatPanels a, int row, int direction, float[] x, boolean add, float[] sum);

  /** Sets {@code y[at + i] = keep * y[at + i] + factor * sum[i]} for {@code i < count}. */
  void update(float keep, float[] y, int at, int count, float factor, float[] sum);

  /**
   * One Gauss-Seidel update: {@code change = factor * (b - x - sum)} and {@code x += change}, on
   * {@code count} entries from {@code at}. Later entries of {@code change} may be overwritten.
   */
  void relax(float[] b, float[] sum, float factor, int at, int count, float[] x, float[] change);

  /** One block row's part of {@link DoublePanels#addBothProducts}. */
  void multiplyRowBothWays(DoublePanels a, int row, double[] x, double[] y, double[] u, double[] v);

  double dot(double[] x, int xAt, double[] y, int yAt, int count);

  /** A product across precisions, summed in double, of entries in the same places. */
  double dot(float[] x, double[] y, int at, int count);

  /** Adds {@code factor * x} to {@code y}. */
  void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int count);

  /** Adds {@code factor * x} to the same places of {@code y}. */
  void addScaled(double factor, float[] x, double[] y, int at, int count);
}
