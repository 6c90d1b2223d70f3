package dev.solenoid.linalg;

import static dev.solenoid.linalg.DoubleLoops.LANES;
import static dev.solenoid.linalg.DoubleLoops.SPECIES;
import static dev.solenoid.linalg.DoubleLoops.WEIGHTS;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * The product of small dense matrices, in tiles of four rows by two vectors. Four rows of the left
 * factor are first copied to fixed places, which frees the inner loop of index arithmetic and range
 * checks. At the edge of the result, the last row or vector is simply computed again.
 */
final class DenseProduct {
  /** The most columns of the left factor that are taken at once. */
  private static final int DEPTH = 64;

  private static final ThreadLocal<double[]> STRIP =
      ThreadLocal.withInitial(() -> new double[4 * DEPTH]);

  private DenseProduct() {}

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
    double[] strip = STRIP.get();
    for (int row = 0; row < rows; row += 4) {
      int more = Math.min(3, rows - row - 1);
      int done = 0;
      do {
        int depth = Math.min(DEPTH, inner - done);
        copy(factor, left, aAt + row * aRow + done * aStep, aRow, aStep, more, depth, strip);
        double drop = add || done > 0 ? 0 : -1;
        for (int column = 0; column < columns; column += 2 * LANES) {
          tile(
              strip,
              depth,
              right,
              bAt + done * bStep + column,
              bStep,
              drop,
              more,
              columns - column,
              result,
              cAt + row * cRow + column,
              cRow);
        }
        done += DEPTH;
      } while (done < inner);
    }
  }

  private static void copy(
      double factor,
      double[] left,
      int at,
      int aRow,
      int aStep,
      int more,
      int depth,
      double[] strip) {
    int a1 = aRow * Math.min(1, more);
    int a2 = aRow * Math.min(2, more);
    int a3 = aRow * more;
    if (aStep == 1) {
      DoubleVector scale = broadcast(SPECIES, factor);
      for (int k = 0; k < depth; k += LANES) {
        fromArray(SPECIES, left, at + k).mul(scale).intoArray(strip, k);
        fromArray(SPECIES, left, at + k + a1).mul(scale).intoArray(strip, k + DEPTH);
        fromArray(SPECIES, left, at + k + a2).mul(scale).intoArray(strip, k + 2 * DEPTH);
        fromArray(SPECIES, left, at + k + a3).mul(scale).intoArray(strip, k + 3 * DEPTH);
      }
    } else {
      for (int k = 0; k < depth; k++, at += aStep) {
        strip[k] = factor * left[at];
        strip[k + DEPTH] = factor * left[at + a1];
        strip[k + 2 * DEPTH] = factor * left[at + a2];
        strip[k + 3 * DEPTH] = factor * left[at + a3];
      }
    }
  }

  /** The result's old values count {@code 1 + drop} times, and once past its last column. */
  private static void tile(
      double[] strip,
      int depth,
      double[] right,
      int b0,
      int bStep,
      double drop,
      int more,
      int columns,
      double[] result,
      int c0,
      int cRow) {
    int second = columns > LANES ? LANES : 0;
    DoubleVector s00 = broadcast(SPECIES, 0);
    DoubleVector s01 = s00;
    DoubleVector s10 = s00;
    DoubleVector s11 = s00;
    DoubleVector s20 = s00;
    DoubleVector s21 = s00;
    DoubleVector s30 = s00;
    DoubleVector s31 = s00;

    for (int k = 0; k < depth; k++, b0 += bStep) {
      DoubleVector v0 = fromArray(SPECIES, right, b0);
      DoubleVector v1 = fromArray(SPECIES, right, b0 + second);
      DoubleVector entry = broadcast(SPECIES, strip[k]);
      s00 = entry.fma(v0, s00);
      s01 = entry.fma(v1, s01);
      entry = broadcast(SPECIES, strip[k + DEPTH]);
      s10 = entry.fma(v0, s10);
      s11 = entry.fma(v1, s11);
      entry = broadcast(SPECIES, strip[k + 2 * DEPTH]);
      s20 = entry.fma(v0, s20);
      s21 = entry.fma(v1, s21);
      entry = broadcast(SPECIES, strip[k + 3 * DEPTH]);
      s30 = entry.fma(v0, s30);
      s31 = entry.fma(v1, s31);
    }
    int c1 = c0 + cRow * Math.min(1, more);
    int c2 = c0 + cRow * Math.min(2, more);
    int c3 = c0 + cRow * more;
    DoubleVector inside0 = fromArray(SPECIES, WEIGHTS, Math.max(0, LANES - columns));
    DoubleVector inside1 = fromArray(SPECIES, WEIGHTS, Math.max(0, LANES - columns + second));
    DoubleVector keep0 = inside0.fma(broadcast(SPECIES, drop), broadcast(SPECIES, 1));
    DoubleVector keep1 = inside1.fma(broadcast(SPECIES, drop), broadcast(SPECIES, 1));
    s00 = s00.fma(inside0, fromArray(SPECIES, result, c0).mul(keep0));
    s01 = s01.fma(inside1, fromArray(SPECIES, result, c0 + second).mul(keep1));
    s10 = s10.fma(inside0, fromArray(SPECIES, result, c1).mul(keep0));
    s11 = s11.fma(inside1, fromArray(SPECIES, result, c1 + second).mul(keep1));
    s20 = s20.fma(inside0, fromArray(SPECIES, result, c2).mul(keep0));
    s21 = s21.fma(inside1, fromArray(SPECIES, result, c2 + second).mul(keep1));
    s30 = s30.fma(inside0, fromArray(SPECIES, result, c3).mul(keep0));
    s31 = s31.fma(inside1, fromArray(SPECIES, result, c3 + second).mul(keep1));
    s00.intoArray(result, c0);
    s01.intoArray(result, c0 + second);
    s10.intoArray(result, c1);
    s11.intoArray(result, c1 + second);
    s20.intoArray(result, c2);
    s21.intoArray(result, c2 + second);
    s30.intoArray(result, c3);
    s31.intoArray(result, c3 + second);
  }
}
