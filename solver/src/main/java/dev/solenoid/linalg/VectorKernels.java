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

  @Override
  public void multiply(double factor, Dense a, Dense b, boolean add, Dense c) {
    for (int row = 0; row < c.rows(); row += 4) {
      for (int column = 0; column < c.columns(); column += 2 * DOUBLES) {
        DoubleLoops.multiplyTile(factor, a, b, add, c, row, column);
      }
    }
  }

  @Override
  public void multiplyRow(
      FloatPanels a, int row, float[] x, float[] packed, boolean add, float[] sum) {
    int from = a.rowStart()[row];
    int to = a.rowStart()[row + 1];
    int height = a.height();
    int blockWidth = a.blockWidth();
    // Last lanes first: what they write past a block is then put right by the first lanes.
    for (int lane = (blockWidth - 1) / FLOATS * FLOATS; lane >= 0; lane -= FLOATS) {
      FloatLoops.gather(x, a.column(), from, to, blockWidth, lane, packed);
    }
    int at = from * blockWidth * height;
    int width = (to - from) * blockWidth;
    for (int lane = 0; lane < height; lane += FLOATS) {
      FloatLoops.combineColumns(a.values(), at + lane, height, width, packed, 0, add, sum, lane);
    }
  }

  @Override
  public void multiplyPanel(
      float[] a, int at, int height, int width, float[] x, int xAt, float[] sum) {
    for (int lane = 0; lane < height; lane += FLOATS) {
      FloatLoops.combineColumns(a, at + lane, height, width, x, xAt, false, sum, lane);
    }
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
      DoublePanels a,
      int row,
      double[] x,
      double[] rowSum,
      double[] rowWeights,
      int at,
      double[] y) {
    int from = a.rowStart()[row];
    int to = a.rowStart()[row + 1];
    if (from == to) {
      return;
    }
    int height = a.height();
    int blockWidth = a.blockWidth();
    int width = (to - from) * blockWidth;
    double[] packed = a.packedInput();
    double[] sum = a.packedOutput();
    for (int lane = (blockWidth - 1) / DOUBLES * DOUBLES; lane >= 0; lane -= DOUBLES) {
      DoubleLoops.gather(x, a.column(), from, to, blockWidth, lane, packed);
    }
    DoubleLoops.prepareBothWays(width, packed, sum);
    int offset = a.offset(row);
    for (int i = 0; i < height; i += 4) {
      DoubleLoops.multiplyBothWays(
          a.values(),
          offset + i * width,
          height - i,
          width,
          packed,
          rowSum,
          rowWeights,
          at + i,
          sum);
    }
    for (int lane = 0; lane < blockWidth; lane += DOUBLES) {
      DoubleLoops.scatterAdd(sum, a.column(), from, to, blockWidth, lane, y);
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
  public void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int count) {
    int whole = count - count % DOUBLES;
    DoubleLoops.addScaled(factor, x, xAt, y, yAt, whole);
    for (int i = whole; i < count; i++) {
      y[yAt + i] += factor * x[xAt + i];
    }
  }
}
