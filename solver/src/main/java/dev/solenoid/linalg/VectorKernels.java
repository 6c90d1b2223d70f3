package dev.solenoid.linalg;

/**
 * The kernels on the Vector API. This class cuts the work into pieces; each piece is one flat loop
 * in {@link FloatLoops} or {@link DoubleLoops}, the only form that JDK 17 compiles well.
 */
final class VectorKernels implements Kernels {
  private static final int FLOATS = FloatLoops.LANES;
  private static final int DOUBLES = DoubleLoops.LANES;

  /** On x86, vectors under 256 bits mean no fused multiply-add, which Java then emulates slowly. */
  static boolean suitProcessor() {
    return DOUBLES <= Dense.ALIGNMENT
        && (DOUBLES >= 4 || (DOUBLES == 2 && "aarch64".equals(System.getProperty("os.arch"))));
  }

  @Override
  public String description() {
    return "vector, " + DOUBLES * Double.SIZE + " bits";
  }

  /**
   * Takes the views apart here, where the caller inlines it, so that they need not be allocated.
   */
  @Override
  public void multiply(double factor, Dense a, Dense b, boolean add, Dense c) {
    DoubleLoops.multiply(
        factor,
        add,
        c.rows(),
        c.columns(),
        a.columns(),
        a.data(),
        a.offset(),
        a.rowStride(),
        a.columnStride(),
        b.data(),
        b.offset(),
        b.rowStride(),
        c.data(),
        c.offset(),
        c.rowStride());
  }

  @Override
  public void multiplyRow(
      FloatPanels a, int row, int direction, float[] x, boolean add, float[] sum) {
    int lane = 0;
    do {
      FloatLoops.multiplyRow(a, row, direction, lane, x, add, sum);
      lane += FLOATS;
    } while (lane < a.height());
  }

  @Override
  public void update(float keep, float[] y, int at, int count, float factor, float[] sum) {
    for (int lane = 0; lane < count; lane += FLOATS) {
      FloatLoops.update(keep, y, at + lane, count - lane, factor, sum, lane);
    }
  }

  @Override
  public void relax(
      float[] b, float[] sum, float factor, int at, int count, float[] x, float[] change) {
    for (int lane = 0; lane < count; lane += FLOATS) {
      FloatLoops.relax(b, sum, lane, factor, at + lane, count - lane, x, change);
    }
  }

  @Override
  public void multiplyRowBothWays(
      DoublePanels a, int row, double[] x, double[] y, double[] u, double[] v) {
    for (int lane = 0; lane < a.height(); lane += 2 * DOUBLES) {
      DoubleLoops.multiplyBothWays(a, row, lane, x, y, u, v);
    }
  }

  @Override
  public double dot(double[] x, int xAt, double[] y, int yAt, int count) {
    int whole = count - count % (2 * DOUBLES);
    double sum = DoubleLoops.dot(x, xAt, y, yAt, whole);
    for (int i = whole; i < count; i++) {
      sum += x[xAt + i] * y[yAt + i];
    }
    return sum;
  }

  @Override
  public double dot(float[] x, double[] y, int at, int count) {
    int end = at + count - count % (2 * DOUBLES);
    double sum = DoubleLoops.dot(x, y, at, end);
    for (int i = end; i < at + count; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  @Override
  public void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int count) {
    int whole = count - count % DOUBLES;
    DoubleLoops.addScaled(factor, x, xAt, y, yAt, whole);
    for (int i = whole; i < count; i++) {
      y[yAt + i] += factor * x[xAt + i];
    }
  }

  @Override
  public void addScaled(double factor, float[] x, double[] y, int at, int count) {
    int end = at + count - count % DOUBLES;
    DoubleLoops.addScaled(factor, x, y, at, end);
    for (int i = end; i < at + count; i++) {
      y[i] += factor * x[i];
    }
  }
}
