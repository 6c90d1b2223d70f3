package dev.solenoid.linalg;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** Double-precision loops. Weights of one and zero stand in for masks, which are slow on JDK 17. */
final class DoubleLoops {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  private static final VectorSpecies<Float> HALF =
      VectorSpecies.of(float.class, VectorShape.forBitSize(LANES * Float.SIZE));

  /** Ones, then zeros. A load at {@code LANES - n} has ones in its first {@code n} lanes. */
  private static final double[] WEIGHTS = new double[2 * LANES];

  static {
    Arrays.fill(WEIGHTS, 0, LANES, 1);
  }

  private DoubleLoops() {}

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  private static DoubleVector load(float[] array, int at) {
    return (DoubleVector)
        FloatVector.fromArray(HALF, array, at).convertShape(VectorOperators.F2D, SPECIES, 0);
  }

  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  /** A product, tile by tile. */
  static void multiply(
      double factor,
      boolean add,
      int rows,
      int columns,
      int inner,
      double[] left,
      int aAt,
      int aRow,
      int aStep,
      double[] right,
      int bAt,
      int bStep,
      double[] result,
      int cAt,
      int cRow) {
    for (int row = 0; row < rows; row += 4) {
      int more = Math.min(3, rows - row - 1);
      for (int column = 0; column < columns; column += 2 * LANES) {
        int second = column + LANES < columns ? LANES : 0;
        tile(
            factor,
            add,
            more,
            second,
            inner,
            left,
            aAt + row * aRow,
            aRow,
            aStep,
            right,
            bAt + column,
            bStep,
            result,
            cAt + row * cRow + column,
            cRow);
      }
    }
  }

  /**
   * Four rows by two vectors of a product. At the edge of the result, the last row or vector is
   * simply computed again, so one loop serves every shape.
   */
  private static void tile(
      double factor,
      boolean add,
      int more,
      int second,
      int inner,
      double[] left,
      int a0,
      int aRow,
      int aStep,
      double[] right,
      int b0,
      int bStep,
      double[] result,
      int c0,
      int cRow) {
    int a1 = aRow * Math.min(1, more);
    int a2 = aRow * Math.min(2, more);
    int a3 = aRow * more;
    DoubleVector s00 = all(0);
    DoubleVector s01 = s00;
    DoubleVector s10 = s00;
    DoubleVector s11 = s00;
    DoubleVector s20 = s00;
    DoubleVector s21 = s00;
    DoubleVector s30 = s00;
    DoubleVector s31 = s00;
    for (int k = inner; k > 0; k--) {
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

    int c1 = c0 + cRow * Math.min(1, more);
    int c2 = c0 + cRow * Math.min(2, more);
    int c3 = c0 + cRow * more;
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

  /** Two vectors' height of a block row: adds {@code A x} to y, and {@code A' u} to v. */
  static void multiplyBothWays(
      DoublePanels a, int row, int lane, double[] x, double[] y, double[] u, double[] v) {
    double[] values = a.values();
    int[] column = a.pattern().column();
    int height = a.height();
    int width = a.blockWidth();
    int k = a.pattern().rowStart()[row];
    int end = a.pattern().rowStart()[row + 1] * width * height;
    int own = row * height + lane;
    int firstWeights = Math.max(0, LANES - height + lane);
    int secondWeights = Math.min(LANES, Math.max(0, 2 * LANES - height + lane));
    DoubleVector u0 = load(u, own).mul(load(WEIGHTS, firstWeights));
    DoubleVector u1 = load(u, own + LANES).mul(load(WEIGHTS, secondWeights));
    DoubleVector s0 = all(0);
    DoubleVector s1 = s0;
    int j = 0;
    int blockEnd = 0;
    for (int at = k * width * height + lane; at < end; at += height, j++) {
      if (j == blockEnd) {
        j = column[k++] * width;
        blockEnd = j + width;
      }
      DoubleVector a0 = load(values, at);
      DoubleVector a1 = load(values, at + LANES);
      DoubleVector entry = all(x[j]);
      s0 = a0.fma(entry, s0);
      s1 = a1.fma(entry, s1);
      v[j] += a1.fma(u1, a0.mul(u0)).reduceLanes(VectorOperators.ADD);
    }
    s0.fma(load(WEIGHTS, firstWeights), load(y, own)).intoArray(y, own);
    s1.fma(load(WEIGHTS, secondWeights), load(y, own + LANES)).intoArray(y, own + LANES);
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

  static double dot(float[] x, double[] y, int from, int to) {
    DoubleVector even = all(0);
    DoubleVector odd = even;
    for (int i = from; i < to; i += 2 * LANES) {
      even = load(x, i).fma(load(y, i), even);
      odd = load(x, i + LANES).fma(load(y, i + LANES), odd);
    }
    return even.add(odd).reduceLanes(VectorOperators.ADD);
  }

  static void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int count) {
    DoubleVector scale = all(factor);
    for (int i = 0; i < count; i += LANES) {
      load(x, xAt + i).fma(scale, load(y, yAt + i)).intoArray(y, yAt + i);
    }
  }

  static void addScaled(double factor, float[] x, double[] y, int from, int to) {
    DoubleVector scale = all(factor);
    for (int i = from; i < to; i += LANES) {
      load(x, i).fma(scale, load(y, i)).intoArray(y, i);
    }
  }
}
