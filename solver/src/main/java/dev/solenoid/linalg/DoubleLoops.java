package dev.solenoid.linalg;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Double-precision loops. Weights of one and zero stand in for masks, which are slow on JDK 17. */
final class DoubleLoops {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  /** Ones, then zeros. A load at {@code LANES - n} has ones in its first {@code n} lanes. */
  private static final double[] WEIGHTS = new double[2 * LANES];

  static {
    Arrays.fill(WEIGHTS, 0, LANES, 1);
  }

  private DoubleLoops() {}

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  /**
   * Four rows by two vectors of a product. At the edge of the result, the last row or vector is
   * simply computed again, so one loop serves every shape.
   */
  static void multiplyTile(
      double factor, Dense a, Dense b, boolean add, Dense c, int row, int column) {
    int more = Math.min(3, c.rows() - row - 1);
    int second = column + LANES < c.columns() ? LANES : 0;
    double[] left = a.data();
    double[] right = b.data();
    int a0 = a.index(row, 0);
    int a1 = a.rowStride() * Math.min(1, more);
    int a2 = a.rowStride() * Math.min(2, more);
    int a3 = a.rowStride() * more;
    int aStep = a.columnStride();
    int b0 = b.offset() + column;
    int bStep = b.rowStride();
    DoubleVector s00 = all(0);
    DoubleVector s01 = s00;
    DoubleVector s10 = s00;
    DoubleVector s11 = s00;
    DoubleVector s20 = s00;
    DoubleVector s21 = s00;
    DoubleVector s30 = s00;
    DoubleVector s31 = s00;
    for (int k = a.columns(); k > 0; k--) {
      DoubleVector v0 = load(right, b0);
      DoubleVector v1 = load(right, b0 + second);
      DoubleVector entry = all(left[a0]);
      s00 = entry.fma(v0, s00);
      s01 = entry.fma(v1, s01);
      entry = all(left[a0 + a1]);
      s10 = entry.fma(v0, s10);
      s11 = entry.fma(v1, s11);
      entry = all(left[a0 + a2]);
      s20 = entry.fma(v0, s20);
      s21 = entry.fma(v1, s21);
      entry = all(left[a0 + a3]);
      s30 = entry.fma(v0, s30);
      s31 = entry.fma(v1, s31);
      a0 += aStep;
      b0 += bStep;
    }
    double[] result = c.data();
    int c0 = c.index(row, column);
    int c1 = c0 + c.rowStride() * Math.min(1, more);
    int c2 = c0 + c.rowStride() * Math.min(2, more);
    int c3 = c0 + c.rowStride() * more;
    // Without `add`, the old values are read from the zeros in WEIGHTS, which spares a branch.
    double[] old = add ? result : WEIGHTS;
    int keep = add ? -1 : 0;
    int zeros = add ? 0 : LANES;
    DoubleVector scale = all(factor);
    s00 = s00.fma(scale, load(old, (c0 & keep) + zeros));
    s01 = s01.fma(scale, load(old, ((c0 + second) & keep) + zeros));
    s10 = s10.fma(scale, load(old, (c1 & keep) + zeros));
    s11 = s11.fma(scale, load(old, ((c1 + second) & keep) + zeros));
    s20 = s20.fma(scale, load(old, (c2 & keep) + zeros));
    s21 = s21.fma(scale, load(old, ((c2 + second) & keep) + zeros));
    s30 = s30.fma(scale, load(old, (c3 & keep) + zeros));
    s31 = s31.fma(scale, load(old, ((c3 + second) & keep) + zeros));
    s00.intoArray(result, c0);
    s01.intoArray(result, c0 + second);
    s10.intoArray(result, c1);
    s11.intoArray(result, c1 + second);
    s20.intoArray(result, c2);
    s21.intoArray(result, c2 + second);
    s30.intoArray(result, c3);
    s31.intoArray(result, c3 + second);
  }

  static void gather(
      double[] x, int[] column, int from, int to, int blockWidth, int lane, double[] packed) {
    for (int k = from; k < to; k++) {
      load(x, column[k] * blockWidth + lane).intoArray(packed, (k - from) * blockWidth + lane);
    }
  }

  static void scatterAdd(
      double[] packed, int[] column, int from, int to, int blockWidth, int lane, double[] y) {
    DoubleVector weights = load(WEIGHTS, Math.max(0, LANES - blockWidth + lane));
    for (int k = from; k < to; k++) {
      int at = column[k] * blockWidth + lane;
      load(packed, (k - from) * blockWidth + lane).fma(weights, load(y, at)).intoArray(y, at);
    }
  }

  /** Zeroes the sums, and the lanes of the input that reach past a row's end. */
  static void prepareBothWays(int width, double[] packed, double[] sum) {
    DoubleVector zero = all(0);
    zero.intoArray(packed, width);
    for (int j = 0; j < width + LANES; j += LANES) {
      zero.intoArray(sum, j);
    }
  }

  /** Up to four rows of a row-major panel, times {@code packed} and, transposed, times weights. */
  static void multiplyBothWays(
      double[] a,
      int a0,
      int rows,
      int width,
      double[] packed,
      double[] rowSum,
      double[] rowWeights,
      int at,
      double[] sum) {
    int i1 = Math.min(1, rows - 1);
    int i2 = Math.min(2, rows - 1);
    int i3 = Math.min(3, rows - 1);
    int a1 = a0 + i1 * width;
    int a2 = a0 + i2 * width;
    int a3 = a0 + i3 * width;
    // A row that stands in for a missing one gets weight zero.
    DoubleVector w0 = all(rowWeights[at]);
    DoubleVector w1 = all(rowWeights[at + i1] * i1);
    DoubleVector w2 = all(rowWeights[at + i2] * (i2 - i1));
    DoubleVector w3 = all(rowWeights[at + i3] * (i3 - i2));
    DoubleVector s0 = all(0);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int j = 0; j < width; j += LANES) {
      DoubleVector x = load(packed, j);
      DoubleVector v0 = load(a, a0 + j);
      DoubleVector v1 = load(a, a1 + j);
      DoubleVector v2 = load(a, a2 + j);
      DoubleVector v3 = load(a, a3 + j);
      s0 = v0.fma(x, s0);
      s1 = v1.fma(x, s1);
      s2 = v2.fma(x, s2);
      s3 = v3.fma(x, s3);
      v3.fma(w3, v2.fma(w2, v1.fma(w1, v0.fma(w0, load(sum, j))))).intoArray(sum, j);
    }
    rowSum[at] += s0.reduceLanes(VectorOperators.ADD);
    rowSum[at + i1] += s1.reduceLanes(VectorOperators.ADD) * i1;
    rowSum[at + i2] += s2.reduceLanes(VectorOperators.ADD) * (i2 - i1);
    rowSum[at + i3] += s3.reduceLanes(VectorOperators.ADD) * (i3 - i2);
  }

  static double dot(double[] x, int xAt, double[] y, int yAt, int count) {
    DoubleVector even = all(0);
    DoubleVector odd = even;
    for (int i = 0; i < count; i += 2 * LANES) {
      even = load(x, xAt + i).fma(load(y, yAt + i), even);
      odd = load(x, xAt + i + LANES).fma(load(y, yAt + i + LANES), odd);
    }
    return even.add(odd).reduceLanes(VectorOperators.ADD);
  }

  static void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int count) {
    DoubleVector scale = all(factor);
    for (int i = 0; i < count; i += LANES) {
      load(x, xAt + i).fma(scale, load(y, yAt + i)).intoArray(y, yAt + i);
    }
  }
}
