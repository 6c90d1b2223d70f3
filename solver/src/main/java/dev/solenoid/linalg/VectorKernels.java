package dev.solenoid.linalg;

/**
 * The kernels on the Vector API. This class cuts the work into pieces; the loops are in other
 * classes, and no vector enters or leaves a method of ours. JDK 17 stops inlining those once a
 * caller has grown large, and would then put every vector on the heap.
 */
final class VectorKernels implements Kernels {

  private static final Kernels PLAIN = new PlainKernels();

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
    DenseProduct.multiply(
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
  public void multiplyEntries(double factor, Dense a, Dense b, boolean add, Dense c) {
    DoubleLoops.multiplyEntries(factor, add ? 1 : 0, a, b, c);
  }

  @Override
  public void subtractProduct(
      float[] a,
      int at,
      int stride,
      int rows,
      int columns,
      double[] x,
      int xAt,
      double[] y,
      int yAt) {
    for (int i = 0; i < rows; i += 4) {
      RoundedLoops.subtractDots(
          a, at + i * stride, stride, Math.min(3, rows - 1 - i), columns, x, xAt, y, yAt + i);
    }
  }

  @Override
  public void subtractTransposedProduct(
      float[] a, int at, int rows, int columns, double[] x, int xAt, double[] y, int yAt) {
    for (int i = 0; i < rows; i += 4) {
      RoundedLoops.subtractRows(
          a, at + i * columns, Math.min(3, rows - 1 - i), columns, x, xAt + i, y, yAt);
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
    int whole = count - count % (4 * DOUBLES);
    double sum = DoubleLoops.dot(x, y, at, whole / 4);
    for (int i = at + whole; i < at + count; i++) {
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
  public void addScaled(double factor, float[] x, int xAt, double[] y, int yAt, int count) {
    int whole = count - count % (4 * DOUBLES);
    DoubleLoops.addScaled(factor, x, xAt, y, yAt, whole / 4);
    PLAIN.addScaled(factor, x, xAt + whole, y, yAt + whole, count - whole);
  }

  @Override
  public void round(double factor, double[] x, int xAt, float[] y, int yAt, int count) {
    int whole = count - count % DOUBLES;
    DoubleLoops.round(factor, x, xAt, y, yAt, whole);
    PLAIN.round(factor, x, xAt + whole, y, yAt + whole, count - whole);
  }

  @Override
  public void update(float factor, float[] x, float[] y, int at, int count) {
    int whole = count - count % QuadLoops.LANES;
    if (whole > 0) {
      QuadLoops.update(factor, x, y, at, whole);
    }
    for (int i = whole; i < count; i++) {
      y[at + i] += factor * x[i];
    }
  }

  @Override
  public void relax(
      float[] b,
      float[] product,
      float damping,
      int at,
      int count,
      float[] x,
      float[] pending,
      float[] rest) {
    // For one vector, waiting for the entries that were just stored singly costs more than it
    // saves.
    int whole = count < 2 * QuadLoops.LANES ? 0 : count - count % QuadLoops.LANES;
    if (whole > 0) {
      QuadLoops.relax(b, product, damping, at, whole, x, pending, rest);
    }
    PlainKernels.relaxFrom(whole, b, product, damping, at, count, x, pending, rest);
  }

  @Override
  public void join(Panels from, int row, Dense to) {
    if (to.columnStride() != 1) {
      PLAIN.join(from, row, to);
    } else {
      DoublePanelLoops.join(from, row, to.data(), to.offset(), to.rowStride(), to.columns());
    }
  }

  @Override
  public void split(double factor, Dense from, double keep, Panels to, int row, int column) {
    // Blocks also come from messages and sparse products, whose arrays have no padding.
    boolean padded = from.index(from.rows() - 1, from.columns()) + DOUBLES <= from.data().length;
    if (from.columns() < QuadLoops.LANES || from.columnStride() != 1 || !padded) {
      PLAIN.split(factor, from, keep, to, row, column);
    } else {
      DoublePanelLoops.split(
          factor,
          from.data(),
          from.offset(),
          from.rowStride(),
          from.columns(),
          keep,
          to,
          row,
          column);
    }
  }

  @Override
  public void multiplyRow(Panels a, int row, boolean backwards, float[] x, float[] sum) {
    if (QuadLoops.fit(a)) {
      QuadLoops.dots(a, row, backwards, x, sum);
    } else if (OctetLoops.fit(a)) {
      OctetLoops.dots(a, row, backwards, x, sum);
    } else if (a.width == TwelveLoops.SIZE) {
      TwelveLoops.dots(a, row, backwards, x, sum);
    } else {
      FloatLoops.pack(a, row, x);
      FloatLoops.dots(a, row, backwards, sum);
    }
  }

  @Override
  public void addTransposedRow(Panels a, int row, float factor, float[] u, int at, float[] v) {
    if (QuadLoops.fit(a)) {
      QuadLoops.addTransposed(a, row, factor, u, at, v);
      return;
    }
    if (OctetLoops.fit(a)) {
      OctetLoops.addTransposed(a, row, factor, u, at, v);
      return;
    }
    if (a.height == TwelveLoops.SIZE) {
      TwelveLoops.combine(a, row, factor, u, at);
    } else {
      FloatLoops.combine(a, row, factor, u, at);
    }
    if (a.width == TwelveLoops.SIZE) {
      TwelveLoops.spread(a, row, v);
    } else {
      FloatLoops.spread(a, row, v);
    }
  }

  @Override
  public void multiplyRow(Panels a, int row, double[] x, double[] sum) {
    DoublePanelLoops.pack(a, row, x);
    bothWays(a, row, sum, 0, sum, 0);
  }

  @Override
  public void addTransposedRow(Panels a, int row, double factor, double[] u, int at, double[] v) {
    bothWays(a, row, a.doubleSum, factor, u, at);
    DoublePanelLoops.spread(a, row, v);
  }

  @Override
  public void multiplyRowBothWays(
      Panels a, int row, double[] x, double[] sum, double[] u, int at, double[] v) {
    DoublePanelLoops.pack(a, row, x);
    bothWays(a, row, sum, 1, u, at);
    DoublePanelLoops.spread(a, row, v);
  }

  /** Double precision is bound by its conversions, so one product costs nearly as much as both. */
  private static void bothWays(Panels a, int row, double[] sum, double factor, double[] u, int at) {
    int length = a.length(row);
    for (int i = 0, start = a.start(row); i < a.height; i += a.planes, start += length) {
      DoublePanelLoops.bothWays(a, start, length, sum, i, factor, u, at + i);
    }
  }

  @Override
  public void addTransposedProduct(double factor, Dense a, double[] x, double[] y) {
    DoubleLoops.addTransposedProduct(
        factor, a.data(), a.offset(), a.rows(), a.columns(), a.rowStride(), x, y);
  }

  @Override
  public void multiply(Dense a, double[] x, double[] y) {
    DoubleLoops.multiply(a.data(), a.offset(), a.rows(), a.columns(), a.rowStride(), x, y);
  }

  @Override
  public void scaleColumns(Dense a, double[] factors) {
    DoubleLoops.scaleColumns(a.data(), a.offset(), a.rows(), a.columns(), a.rowStride(), factors);
  }
}
