package dev.solenoid.linalg;

/**
 * The loops that take the time. They have a Vector API form and a plain twin.
 *
 * <p>Arrays must come from {@link Storage}: a kernel may load, and store back unchanged, entries
 * past those it is given. It changes none, except in an array called {@code sum}.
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

  /**
   * Takes the plain kernels, if none are chosen yet and the JVM serves only one command. Loading
   * and compiling the others takes half a second.
   */
  static void expectLittleWork() {
    KernelWarmUp.forgo();
  }

  String description();

  /** Sets {@code c} to {@code factor * a * b}, or adds that to it. */
  void multiply(double factor, Dense a, Dense b, boolean add, Dense c);

  /**
   * Sets {@code c} to {@code factor} times the products of the entries of {@code a} and {@code b},
   * or adds that to it. The rows must be contiguous, and a multiple of {@link Dense#ALIGNMENT}
   * long.
   */
  void multiplyEntries(double factor, Dense a, Dense b, boolean add, Dense c);

  /** Subtracts {@code a x} from {@code y}, for rows of floats that lie a stride apart. */
  void subtractProduct(
      float[] a,
      int at,
      int stride,
      int rows,
      int columns,
      double[] x,
      int xAt,
      double[] y,
      int yAt);

  /** Likewise subtracts {@code a' x}, for rows that follow each other. */
  void subtractTransposedProduct(
      float[] a, int at, int rows, int columns, double[] x, int xAt, double[] y, int yAt);

  /** Sets {@code y} to {@code a x}, for a matrix whose rows are contiguous. */
  void multiply(Dense a, double[] x, double[] y);

  /** Adds {@code factor * a' x} to {@code y}, for a matrix whose rows are contiguous. */
  void addTransposedProduct(double factor, Dense a, double[] x, double[] y);

  /** Multiplies each column of a matrix, whose rows are contiguous, by its factor. */
  void scaleColumns(Dense a, double[] factors);

  /** Copies the first columns of a row's panel to a matrix. */
  void join(Panels from, int row, Dense to);

  /**
   * Sets a panel, from one column on, to {@code factor * from} plus {@code keep} (0 or 1) times
   * itself.
   */
  void split(double factor, Dense from, double keep, Panels to, int row, int column);

  /** Sets {@code sum} to a block row times {@code x}, reading it from either end. */
  void multiplyRow(Panels a, int row, boolean backwards, float[] x, float[] sum);

  /** Sets {@code sum} to a block row times {@code x}. */
  void multiplyRow(Panels a, int row, double[] x, double[] sum);

  /** Adds a multiple of a block row's transpose, times the entries from {@code at}, to v. */
  void addTransposedRow(Panels a, int row, float factor, float[] u, int at, float[] v);

  /** The same in double precision. */
  void addTransposedRow(Panels a, int row, double factor, double[] u, int at, double[] v);

  /** Both products of a block row in one reading. */
  void multiplyRowBothWays(
      Panels a, int row, double[] x, double[] sum, double[] u, int at, double[] v);

  /** Adds {@code factor} times the first entries of {@code x} to those of y from {@code at}. */
  void update(float factor, float[] x, float[] y, int at, int count);

  /** The update of {@link Panels#relaxRow}, with {@code L x} in {@code product}. */
  void relax(
      float[] b,
      float[] product,
      float damping,
      int at,
      int count,
      float[] x,
      float[] pending,
      float[] rest);

  double dot(double[] x, int xAt, double[] y, int yAt, int count);

  /** A product across precisions, summed in double, of entries in the same places. */
  double dot(float[] x, double[] y, int at, int count);

  /** Adds {@code factor * x} to {@code y}. */
  void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int count);

  /** Adds {@code factor * x} to {@code y}. */
  void addScaled(double factor, float[] x, int xAt, double[] y, int yAt, int count);

  /** Sets {@code y} to {@code factor * x}, rounded. */
  void round(double factor, double[] x, int xAt, float[] y, int yAt, int count);
}
