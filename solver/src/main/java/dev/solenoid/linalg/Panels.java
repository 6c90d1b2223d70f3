package dev.solenoid.linalg;

/**
 * A rank's rows of a sparse matrix of blocks, as the iteration reads them. The blocks of a block
 * row lie side by side as one dense panel. Its rows are dealt out to as many as four arrays, the
 * planes, so that one index runs through a strip of four rows at once. A product first packs the
 * entries of the vector that the panel meets, so that flat loops serve any block size, and one copy
 * serves the transpose too.
 *
 * <p>An entry is a float. In double precision a second float holds what rounding lost, which gives
 * 48 bits; products with single-precision vectors do not read it, and those with double-precision
 * ones need it. An instance has scratch space, and so belongs to one thread.
 */
public final class Panels {
  private static final int MOST_PLANES = 4;

  final int height;
  final int width;
  final int[] rowStart;
  final int[] column;
  final int strips;
  final int planes;

  /** Always four; those past {@link #planes} repeat the last. */
  final float[][] high;

  /** The same arrays as {@link #high} in single precision, where they count for nothing. */
  final float[][] low;

  final double lowWeight;
  final float[] packedFloats;
  final double[] packedInput;
  final double[] packedOutput;
  final double[] zeros;
  final float[] floatZeros;
  final float[] partialSums = new float[MOST_PLANES * Storage.PADDING];
  final double[] partialDoubles = new double[MOST_PLANES * Dense.ALIGNMENT];
  final float[] floatSum;
  final double[] doubleSum;

  private final BlockPattern pattern;

  /** A matrix of zeros. */
  public Panels(Precision precision, int height, int blockWidth, BlockPattern pattern) {
    this.height = height;
    this.pattern = pattern;
    width = blockWidth;
    rowStart = pattern.rowStart();
    column = pattern.column();
    strips = (height + MOST_PLANES - 1) / MOST_PLANES;
    planes = (height + strips - 1) / strips;
    high = newPlanes();
    low = precision == Precision.SINGLE ? high : newPlanes();
    lowWeight = precision == Precision.SINGLE ? 0 : 1;
    int widest = pattern.longestRow() * width;
    packedFloats = Storage.floats(widest);
    packedInput = Storage.doubles(widest);
    packedOutput = Storage.doubles(widest);
    zeros = Storage.doubles(widest);
    floatZeros = Storage.floats(widest);
    floatSum = Storage.floats(height);
    doubleSum = Storage.doubles(height);
  }

  private float[][] newPlanes() {
    float[][] arrays = new float[MOST_PLANES][];
    for (int plane = 0; plane < MOST_PLANES; plane++) {
      arrays[plane] =
          plane < planes
              ? Storage.floats((long) pattern.blocks() * strips * width)
              : arrays[plane - 1];
    }
    return arrays;
  }

  public BlockPattern pattern() {
    return pattern;
  }

  public int height() {
    return height;
  }

  public int blockWidth() {
    return width;
  }

  public int rows() {
    return rowStart.length - 1;
  }

  public boolean isEmpty(int row) {
    return rowStart[row] == rowStart[row + 1];
  }

  /** Where a row's panel starts in each plane. */
  int start(int row) {
    return rowStart[row] * strips * width;
  }

  /** The columns of a row's panel. */
  int length(int row) {
    return (rowStart[row + 1] - rowStart[row]) * width;
  }

  /** A matrix with room for any panel. */
  public Dense newPanel() {
    return Dense.zeros(height, pattern.longestRow() * width);
  }

  /** Copies a row's panel into the first columns of a {@link #newPanel}, and returns those. */
  public Dense read(int row, Dense room) {
    int length = length(row);
    Kernels.get().join(this, row, room.part(0, 0, height, length));
    return room.part(0, 0, height, length);
  }

  /** Overwrites a row's panel with the first columns of a matrix. */
  public void write(int row, Dense panel) {
    write(row, 1, panel);
  }

  /** The same, times a factor. */
  public void write(int row, double factor, Dense panel) {
    int length = length(row);
    Kernels.get().split(factor, panel.part(0, 0, height, length), 0, this, row, 0);
  }

  /** Adds a multiple of a block to its place, which the pattern must have. */
  public void add(int row, int blockColumn, double factor, Dense block) {
    Kernels.get()
        .split(
            factor, block, 1, this, row, (pattern.find(row, blockColumn) - rowStart[row]) * width);
  }

  public void clear() {
    for (int plane = 0; plane < planes; plane++) {
      Storage.clear(high[plane], 0, high[plane].length);
      if (lowWeight != 0) {
        Storage.clear(low[plane], 0, low[plane].length);
      }
    }
  }

  /** Adds {@code factor * A x} to {@code y}. */
  public void addProduct(double factor, WorkVector x, WorkVector y) {
    for (int row = 0; row < rows(); row++) {
      addRowProduct(row, factor, x, y, row * height);
    }
  }

  /** Adds {@code factor * A' u} to {@code v}. */
  public void addTransposedProduct(double factor, WorkVector u, WorkVector v) {
    for (int row = 0; row < rows(); row++) {
      addTransposedRowProduct(row, factor, u, row * height, v);
    }
  }

  /**
   * Adds a multiple of one block row times {@code x} to the entries of {@code y} from {@code at}.
   */
  public void addRowProduct(int row, double factor, WorkVector x, WorkVector y, int at) {
    if (isEmpty(row)) {
      return;
    }
    if (x.isSingle()) {
      Kernels.get().multiplyRow(this, row, false, x.floats(), floatSum);
      Kernels.get().update((float) factor, floatSum, y.floats(), at, height);
    } else {
      requireDouble();
      Kernels.get().multiplyRow(this, row, x.doubles(), doubleSum);
      Kernels.get().addScaled(factor, doubleSum, 0, y.doubles(), at, height);
    }
  }

  /** Adds a multiple of a block row's transpose, times the entries of {@code u} from {@code at}. */
  public void addTransposedRowProduct(int row, double factor, WorkVector u, int at, WorkVector v) {
    if (isEmpty(row)) {
      return;
    }
    if (u.isSingle()) {
      Kernels.get().addTransposedRow(this, row, (float) factor, u.floats(), at, v.floats());
    } else {
      requireDouble();
      Kernels.get().addTransposedRow(this, row, factor, u.doubles(), at, v.doubles());
    }
  }

  /** Reads the matrix once, to add {@code A x} to {@code y} and {@code A' u} to {@code v}. */
  public void addBothProducts(double[] x, double[] y, double[] u, double[] v) {
    requireDouble();
    Kernels kernels = Kernels.get();
    for (int row = 0; row < rows(); row++) {
      if (!isEmpty(row)) {
        kernels.multiplyRowBothWays(this, row, x, doubleSum, u, row * height, v);
        for (int i = 0; i < height; i++) {
          y[row * height + i] += doubleSum[i];
        }
      }
    }
  }

  /**
   * One row of a Gauss-Seidel sweep, where this is the lower triangle {@code L} of a matrix with a
   * unit diagonal. With {@code r = b - x - L x - pending} on the row, it adds {@code damping * r}
   * to {@code x}. It leaves {@code b - x - L x} in {@code rest}, clears the row's {@code pending},
   * and adds the row's part of {@code L' x} to that of the earlier rows.
   *
   * @param backwards whether the rows are taken from the last; reading each one the same way lets
   *     the processor prefetch
   */
  public void relaxRow(
      int row,
      boolean backwards,
      float damping,
      WorkVector b,
      WorkVector x,
      WorkVector pending,
      WorkVector rest) {
    int at = row * height;
    if (x.isSingle()) {
      Kernels.get().multiplyRow(this, row, backwards, x.floats(), floatSum);
      Kernels.get()
          .relax(
              b.floats(),
              floatSum,
              damping,
              at,
              height,
              x.floats(),
              pending.floats(),
              rest.floats());
    } else {
      Kernels.get().multiplyRow(this, row, x.doubles(), doubleSum);
      for (int i = 0; i < height; i++) {
        double left = b.get(at + i) - x.get(at + i) - doubleSum[i];
        double step = damping * (left - pending.get(at + i));
        x.add(at + i, step);
        rest.set(at + i, left - step);
        pending.set(at + i, 0);
      }
    }
    addTransposedRowProduct(row, 1, x, at, pending);
  }

  private void requireDouble() {
    if (lowWeight == 0) {
      throw new IllegalStateException("this matrix is in single precision");
    }
  }

  /** The bytes that a product with vectors of some precision reads. */
  public long bytes(Precision vectors) {
    long copies = vectors == Precision.DOUBLE && lowWeight != 0 ? 2 : 1;
    return copies * Float.BYTES * planes * high[0].length + (long) Integer.BYTES * pattern.blocks();
  }
}
