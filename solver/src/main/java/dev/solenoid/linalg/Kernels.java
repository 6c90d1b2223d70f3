package dev.solenoid.linalg;

/**
 * The loops that take the time. They have a Vector API form and a plain twin.
 *
 * <p>Arrays must come from {@link Storage}: a kernel may read past the entries it is given, and may
 * write past them in scratch arrays ({@code packed}, {@code sum}).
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

  /** Sets {@code sum} to a block row times {@code x}, or adds that to it. */
  void multiplyRow(FloatPanels a, int row, float[] x, float[] packed, boolean add, float[] sum);

  /** Sets {@code sum} to a column-major panel times the entries of {@code x} from {@code xAt}. */
  void multiplyPanel(float[] a, int at, int height, int width, float[] x, int xAt, float[] sum);

  /** Sets {@code y[at + i] = keep * y[at + i] + factor * sum[i]} for {@code i < count}. */
  void update(float keep, float[] y, int at, int count, float factor, float[] sum);

  /**
   * One Gauss-Seidel update: {@code change = factor * (b - x - sum)} and {@code x += change}, on
   * {@code count} entries from {@code at}. Later entries of {@code change} may be overwritten.
   */
  void relax(float[] b, float[] sum, float factor, int at, int count, float[] x, float[] change);

  /**
   * Reads a block row once for two products. Adds the row times {@code x} to {@code rowSum} from
   * {@code at}, and its transpose times {@code rowWeights}, from {@code at}, to {@code y}.
   */
  void multiplyRowBothWays(
      DoublePanels a,
      int row,
      double[] x,
      double[] rowSum,
      double[] rowWeights,
      int at,
      double[] y);

  double dot(double[] x, int xAt, double[] y, int yAt, int count);

  /** Adds {@code factor * x} to {@code y}. */
  void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int count);
}
