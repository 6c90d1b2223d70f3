package dev.solenoid.linalg;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.F2D;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** Double-precision loops. Weights of one and zero stand in for masks, which are slow on JDK 17. */
final class DoubleLoops {
  static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  static final VectorSpecies<Float> HALF =
      VectorSpecies.of(float.class, VectorShape.forBitSize(LANES * Float.SIZE));

  /** See {@link FloatLoops} for why these vectors need a cast. */
  static final Class<? extends FloatVector> NARROW = FloatLoops.classOf(HALF);

  /** Ones, then zeros. A load at {@code LANES - n} has ones in its first {@code n} lanes. */
  static final double[] WEIGHTS = new double[2 * LANES];

  private static final ThreadLocal<double[]> STORED =
      ThreadLocal.withInitial(() -> new double[4 * LANES]);

  static {
    Arrays.fill(WEIGHTS, 0, LANES, 1);
  }

  private DoubleLoops() {}

  /** Where {@link #WEIGHTS} has so many ones, or none if that is negative. */
  static int ones(int count) {
    return Math.min(LANES, Math.max(0, LANES - count));
  }

  /**
   * Adds up a stored vector. On newer JDKs {@code reduceLanes} changes its order once it is
   * compiled, so that no two runs would give the same bits.
   */
  static double total(double[] stored, int at) {
    double sum = stored[at] + stored[at + 1];
    if (LANES > 2) {
      sum += stored[at + 2] + stored[at + 3];
    }
    return LANES > 4
        ? sum + ((stored[at + 4] + stored[at + 5]) + (stored[at + 6] + stored[at + 7]))
        : sum;
  }

  static double dot(double[] x, int xAt, double[] y, int yAt, int count) {
    DoubleVector even = broadcast(SPECIES, 0);
    DoubleVector odd = even;
    for (int i = 0; i < count; i += 2 * LANES) {
      even = fromArray(SPECIES, x, xAt + i).fma(fromArray(SPECIES, y, yAt + i), even);
      odd = fromArray(SPECIES, x, xAt + i + LANES).fma(fromArray(SPECIES, y, yAt + i + LANES), odd);
    }
    double[] stored = STORED.get();
    even.add(odd).intoArray(stored, 0);
    return total(stored, 0);
  }

  /** Takes four quarters side by side, since memory serves several streams faster than one. */
  static double dot(float[] single, double[] y, int from, int quarter) {
    DoubleVector s0 = broadcast(SPECIES, 0);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int i0 = from; i0 < from + quarter; i0 += LANES) {
      int i1 = i0 + quarter;
      int i2 = i1 + quarter;
      int i3 = i2 + quarter;
      s0 =
          ((DoubleVector)
                  NARROW
                      .cast(FloatVector.fromArray(HALF, single, i0))
                      .convertShape(F2D, SPECIES, 0))
              .fma(fromArray(SPECIES, y, i0), s0);
      s1 =
          ((DoubleVector)
                  NARROW
                      .cast(FloatVector.fromArray(HALF, single, i1))
                      .convertShape(F2D, SPECIES, 0))
              .fma(fromArray(SPECIES, y, i1), s1);
      s2 =
          ((DoubleVector)
                  NARROW
                      .cast(FloatVector.fromArray(HALF, single, i2))
                      .convertShape(F2D, SPECIES, 0))
              .fma(fromArray(SPECIES, y, i2), s2);
      s3 =
          ((DoubleVector)
                  NARROW
                      .cast(FloatVector.fromArray(HALF, single, i3))
                      .convertShape(F2D, SPECIES, 0))
              .fma(fromArray(SPECIES, y, i3), s3);
    }
    double[] stored = STORED.get();
    s0.add(s1).add(s2.add(s3)).intoArray(stored, 0);
    return total(stored, 0);
  }

  static void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int count) {
    DoubleVector scale = broadcast(SPECIES, factor);
    for (int i = 0; i < count; i += LANES) {
      fromArray(SPECIES, x, xAt + i)
          .fma(scale, fromArray(SPECIES, y, yAt + i))
          .intoArray(y, yAt + i);
    }
  }

  /** Also by quarters. */
  static void addScaled(double factor, float[] single, int xAt, double[] y, int yAt, int quarter) {
    DoubleVector scale = broadcast(SPECIES, factor);
    for (int i0 = 0; i0 < quarter; i0 += LANES) {
      int i1 = i0 + quarter;
      int i2 = i1 + quarter;
      int i3 = i2 + quarter;
      ((DoubleVector)
              NARROW
                  .cast(FloatVector.fromArray(HALF, single, xAt + i0))
                  .convertShape(F2D, SPECIES, 0))
          .fma(scale, fromArray(SPECIES, y, yAt + i0))
          .intoArray(y, yAt + i0);
      ((DoubleVector)
              NARROW
                  .cast(FloatVector.fromArray(HALF, single, xAt + i1))
                  .convertShape(F2D, SPECIES, 0))
          .fma(scale, fromArray(SPECIES, y, yAt + i1))
          .intoArray(y, yAt + i1);
      ((DoubleVector)
              NARROW
                  .cast(FloatVector.fromArray(HALF, single, xAt + i2))
                  .convertShape(F2D, SPECIES, 0))
          .fma(scale, fromArray(SPECIES, y, yAt + i2))
          .intoArray(y, yAt + i2);
      ((DoubleVector)
              NARROW
                  .cast(FloatVector.fromArray(HALF, single, xAt + i3))
                  .convertShape(F2D, SPECIES, 0))
          .fma(scale, fromArray(SPECIES, y, yAt + i3))
          .intoArray(y, yAt + i3);
    }
  }

  static void round(double factor, double[] x, int xAt, float[] y, int yAt, int count) {
    DoubleVector scale = broadcast(SPECIES, factor);
    for (int i = 0; i < count; i += LANES) {
      NARROW
          .cast(fromArray(SPECIES, x, xAt + i).mul(scale).convertShape(D2F, HALF, 0))
          .intoArray(y, yAt + i);
    }
  }

  /** Four rows at once; past the last row, that is taken again. */
  static void multiply(
      double[] a, int at, int rows, int columns, int stride, double[] x, double[] y) {
    double[] stored = STORED.get();
    for (int row = 0; row < rows; row += 4) {
      int row1 = Math.min(row + 1, rows - 1);
      int row2 = Math.min(row + 2, rows - 1);
      int row3 = Math.min(row + 3, rows - 1);
      DoubleVector s0 = broadcast(SPECIES, 0);
      DoubleVector s1 = s0;
      DoubleVector s2 = s0;
      DoubleVector s3 = s0;
      for (int j = 0; j < columns; j += LANES) {
        DoubleVector part =
            fromArray(SPECIES, x, j)
                .mul(fromArray(SPECIES, WEIGHTS, Math.max(0, LANES - columns + j)));
        s0 = fromArray(SPECIES, a, at + row * stride + j).fma(part, s0);
        s1 = fromArray(SPECIES, a, at + row1 * stride + j).fma(part, s1);
        s2 = fromArray(SPECIES, a, at + row2 * stride + j).fma(part, s2);
        s3 = fromArray(SPECIES, a, at + row3 * stride + j).fma(part, s3);
      }
      s0.intoArray(stored, 0);
      s1.intoArray(stored, LANES);
      s2.intoArray(stored, 2 * LANES);
      s3.intoArray(stored, 3 * LANES);
      y[row] = total(stored, 0);
      y[row1] = total(stored, LANES);
      y[row2] = total(stored, 2 * LANES);
      y[row3] = total(stored, 3 * LANES);
    }
  }

  static void addTransposedProduct(
      double factor,
      double[] a,
      int at,
      int rows,
      int columns,
      int stride,
      double[] x,
      double[] y) {
    for (int column = 0; column < columns; column += 2 * LANES) {
      DoubleVector first = broadcast(SPECIES, 0);
      DoubleVector second = first;
      for (int row = 0, from = at + column; row < rows; row++, from += stride) {
        DoubleVector weight = broadcast(SPECIES, x[row]);
        first = fromArray(SPECIES, a, from).fma(weight, first);
        second = fromArray(SPECIES, a, from + LANES).fma(weight, second);
      }
      int next = column + LANES;
      fromArray(SPECIES, WEIGHTS, ones(columns - column))
          .mul(broadcast(SPECIES, factor))
          .fma(first, fromArray(SPECIES, y, column))
          .intoArray(y, column);
      fromArray(SPECIES, WEIGHTS, ones(columns - next))
          .mul(broadcast(SPECIES, factor))
          .fma(second, fromArray(SPECIES, y, next))
          .intoArray(y, next);
    }
  }

  static void multiplyEntries(double factor, double keep, Dense a, Dense b, Dense c) {
    DoubleVector scale = broadcast(SPECIES, factor);
    DoubleVector kept = broadcast(SPECIES, keep);
    double[] left = a.data();
    double[] right = b.data();
    double[] result = c.data();
    int columns = c.columns();
    for (int row = 0; row < c.rows(); row++) {
      int i = a.index(row, 0);
      int j = b.index(row, 0);
      for (int k = c.index(row, 0), end = k + columns;
          k < end;
          i += LANES, j += LANES, k += LANES) {
        fromArray(SPECIES, left, i)
            .mul(scale)
            .fma(fromArray(SPECIES, right, j), fromArray(SPECIES, result, k).mul(kept))
            .intoArray(result, k);
      }
    }
  }

  static void scaleColumns(
      double[] a, int at, int rows, int columns, int stride, double[] factors) {
    for (int column = 0; column < columns; column += LANES) {
      DoubleVector inside = fromArray(SPECIES, WEIGHTS, ones(columns - column));
      DoubleVector scale =
          fromArray(SPECIES, factors, column).fma(inside, broadcast(SPECIES, 1).sub(inside));
      for (int row = 0, place = at + column; row < rows; row++, place += stride) {
        fromArray(SPECIES, a, place).mul(scale).intoArray(a, place);
      }
    }
  }
}
