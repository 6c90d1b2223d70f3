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
    int wide = (columns + LANES - 1) / (2 * LANES) * 2 * LANES;
    double[] strip = STRIP.get();
    for (int row = 0; row < rows; row += 4) {
      int more = Math.min(3, rows - row - 1);
      int a0 = aAt + row * aRow;
      int c0 = cAt + row * cRow;
      for (int done = 0; wide > 0 && (done == 0 || done < inner); done += DEPTH) {
        int depth = Math.min(DEPTH, inner - done);
        copy(left, a0 + done * aStep, aRow, aStep, more, depth, strip);
        double drop = add || done > 0 ? 0 : -1;
        tiles(
            factor,
            strip,
            depth,
            right,
            bAt + done * bStep,
            bStep,
            drop,
            more,
            columns,
            result,
            c0,
            cRow);
      }
      if (wide < columns) {
        narrowTile(
            factor,
            left,
            a0,
            aRow,
            aStep,
            inner,
            right,
            bAt + wide,
            bStep,
            add ? 0 : -1,
            more,
            columns - wide,
            result,
            c0 + wide,
            cRow);
      }
    }
  }

  private static void copy(
      double[] left, int at, int aRow, int aStep, int more, int depth, double[] strip) {
    int a1 = aRow * Math.min(1, more);
    int a2 = aRow * Math.min(2, more);
    int a3 = aRow * more;
    if (aStep == 1) {

      for (int k = 0; k < depth; k += LANES) {
        fromArray(SPECIES, left, at + k).intoArray(strip, k);
        fromArray(SPECIES, left, at + k + a1).intoArray(strip, k + DEPTH);
        fromArray(SPECIES, left, at + k + a2).intoArray(strip, k + 2 * DEPTH);
        fromArray(SPECIES, left, at + k + a3).intoArray(strip, k + 3 * DEPTH);
      }
    } else if (a3 == 3 && more == 3) {
      for (int k = 0; k < depth; k++, at += aStep) {
        strip[k] = left[at];
        strip[k + DEPTH] = left[at + 1];
        strip[k + 2 * DEPTH] = left[at + 2];
        strip[k + 3 * DEPTH] = left[at + 3];
      }
    } else {
      for (int k = 0; k < depth; k++, at += aStep) {
        strip[k] = left[at];
        strip[k + DEPTH] = left[at + a1];
        strip[k + 2 * DEPTH] = left[at + a2];
        strip[k + 3 * DEPTH] = left[at + a3];
      }
    }
  }

  /** One strip's tiles. The result's old values count {@code 1 + drop} times. */
  private static void tiles(
      double factor,
      double[] strip,
      int depth,
      double[] right,
      int bAt,
      int bStep,
      double drop,
      int more,
      int columns,
      double[] result,
      int cAt,
      int cRow) {
    for (int c0 = cAt, end = cAt + columns - LANES; c0 < end; c0 += 2 * LANES, bAt += 2 * LANES) {
      DoubleVector s00 = broadcast(SPECIES, 0);
      DoubleVector s01 = s00;
      DoubleVector s10 = s00;
      DoubleVector s11 = s00;
      DoubleVector s20 = s00;
      DoubleVector s21 = s00;
      DoubleVector s30 = s00;
      DoubleVector s31 = s00;

      for (int k = 0, b0 = bAt; k < depth; k++, b0 += bStep) {
        DoubleVector v0 = fromArray(SPECIES, right, b0);
        DoubleVector v1 = fromArray(SPECIES, right, b0 + LANES);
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
      DoubleVector inside = fromArray(SPECIES, WEIGHTS, Math.max(0, LANES - (end - c0)));
      DoubleVector scale0 = broadcast(SPECIES, factor);
      DoubleVector scale1 = inside.mul(scale0);
      DoubleVector keep0 = broadcast(SPECIES, 1 + drop);
      DoubleVector keep1 = inside.fma(broadcast(SPECIES, drop), broadcast(SPECIES, 1));
      s00 = s00.fma(scale0, fromArray(SPECIES, result, c0).mul(keep0));
      s01 = s01.fma(scale1, fromArray(SPECIES, result, c0 + LANES).mul(keep1));
      s10 = s10.fma(scale0, fromArray(SPECIES, result, c1).mul(keep0));
      s11 = s11.fma(scale1, fromArray(SPECIES, result, c1 + LANES).mul(keep1));
      s20 = s20.fma(scale0, fromArray(SPECIES, result, c2).mul(keep0));
      s21 = s21.fma(scale1, fromArray(SPECIES, result, c2 + LANES).mul(keep1));
      s30 = s30.fma(scale0, fromArray(SPECIES, result, c3).mul(keep0));
      s31 = s31.fma(scale1, fromArray(SPECIES, result, c3 + LANES).mul(keep1));
      s00.intoArray(result, c0);
      s01.intoArray(result, c0 + LANES);
      s10.intoArray(result, c1);
      s11.intoArray(result, c1 + LANES);
      s20.intoArray(result, c2);
      s21.intoArray(result, c2 + LANES);
      s30.intoArray(result, c3);
      s31.intoArray(result, c3 + LANES);
    }
  }

  /** The same for one vector's columns, which do not repay a copy of the left factor. */
  private static void narrowTile(
      double factor,
      double[] left,
      int a0,
      int aRow,
      int aStep,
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
    int a1 = aRow * Math.min(1, more);
    int a2 = aRow * Math.min(2, more);
    int a3 = aRow * more;
    DoubleVector s0 = broadcast(SPECIES, 0);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int k = 0; k < depth; k++, a0 += aStep, b0 += bStep) {
      DoubleVector v = fromArray(SPECIES, right, b0);
      s0 = broadcast(SPECIES, left[a0]).fma(v, s0);
      s1 = broadcast(SPECIES, left[a0 + a1]).fma(v, s1);
      s2 = broadcast(SPECIES, left[a0 + a2]).fma(v, s2);
      s3 = broadcast(SPECIES, left[a0 + a3]).fma(v, s3);
    }
    int c1 = c0 + cRow * Math.min(1, more);
    int c2 = c0 + cRow * Math.min(2, more);
    int c3 = c0 + cRow * more;
    DoubleVector inside = fromArray(SPECIES, WEIGHTS, LANES - columns);
    DoubleVector scale = inside.mul(broadcast(SPECIES, factor));
    DoubleVector keep = inside.fma(broadcast(SPECIES, drop), broadcast(SPECIES, 1));
    s0 = s0.fma(scale, fromArray(SPECIES, result, c0).mul(keep));
    s1 = s1.fma(scale, fromArray(SPECIES, result, c1).mul(keep));
    s2 = s2.fma(scale, fromArray(SPECIES, result, c2).mul(keep));
    s3 = s3.fma(scale, fromArray(SPECIES, result, c3).mul(keep));
    s0.intoArray(result, c0);
    s1.intoArray(result, c1);
    s2.intoArray(result, c2);
    s3.intoArray(result, c3);
  }
}
