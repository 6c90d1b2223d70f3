package dev.solenoid.linalg;

import static dev.solenoid.linalg.DoubleLoops.HALF;
import static dev.solenoid.linalg.DoubleLoops.LANES;
import static dev.solenoid.linalg.DoubleLoops.NARROW;
import static dev.solenoid.linalg.DoubleLoops.SPECIES;
import static dev.solenoid.linalg.DoubleLoops.WEIGHTS;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.F2D;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;

/** The loops between {@link Panels} and numbers in double precision. */
final class DoublePanelLoops {
  private DoublePanelLoops() {}

  /** Copies the first {@code count} columns of a panel. */
  static void join(Panels from, int row, double[] to, int toAt, int stride, int count) {
    DoubleVector weight = broadcast(SPECIES, from.lowWeight);
    for (int r = 0, plane = 0, at = from.start(row); r < from.height; r++, toAt += stride) {
      float[] high = from.high[plane];
      float[] low = from.low[plane];
      for (int i = 0; i < count; i += LANES) {
        DoubleVector inside = fromArray(SPECIES, WEIGHTS, Math.max(0, LANES - count + i));
        DoubleVector outside =
            fromArray(SPECIES, to, toAt + i).mul(broadcast(SPECIES, 1).sub(inside));
        ((DoubleVector)
                NARROW.cast(FloatVector.fromArray(HALF, low, at + i)).convertShape(F2D, SPECIES, 0))
            .fma(
                weight,
                NARROW
                    .cast(FloatVector.fromArray(HALF, high, at + i))
                    .convertShape(F2D, SPECIES, 0))
            .fma(inside, outside)
            .intoArray(to, toAt + i);
      }
      if (++plane == from.planes) {
        plane = 0;
        at += from.length(row);
      }
    }
  }

  /** The reverse. Past the last column, it stores what it found. */
  static void split(
      double factor,
      double[] from,
      int fromAt,
      int stride,
      int count,
      double keep,
      Panels to,
      int row,
      int column) {
    DoubleVector weight = broadcast(SPECIES, to.lowWeight);

    for (int r = 0, plane = 0, at = to.start(row) + column; r < to.height; r++, fromAt += stride) {
      float[] high = to.high[plane];
      float[] low = to.low[plane];
      for (int i = 0; i < count; i += LANES) {
        DoubleVector inside = fromArray(SPECIES, WEIGHTS, Math.max(0, LANES - count + i));
        DoubleVector scale = inside.mul(broadcast(SPECIES, factor));
        DoubleVector kept = inside.fma(broadcast(SPECIES, keep - 1), broadcast(SPECIES, 1));
        DoubleVector old =
            ((DoubleVector)
                    NARROW
                        .cast(FloatVector.fromArray(HALF, low, at + i))
                        .convertShape(F2D, SPECIES, 0))
                .fma(
                    weight,
                    NARROW
                        .cast(FloatVector.fromArray(HALF, high, at + i))
                        .convertShape(F2D, SPECIES, 0));
        DoubleVector value = fromArray(SPECIES, from, fromAt + i).fma(scale, old.mul(kept));
        FloatVector leading = NARROW.cast(value.convertShape(D2F, HALF, 0));
        NARROW
            .cast(value.sub(leading.convertShape(F2D, SPECIES, 0)).convertShape(D2F, HALF, 0))
            .intoArray(low, at + i);
        leading.intoArray(high, at + i);
      }
      if (++plane == to.planes) {
        plane = 0;
        at += to.length(row);
      }
    }
  }

  /** Packs the entries of {@code x} that a panel meets, with zeros after them. */
  static void pack(Panels a, int row, double[] x) {
    double[] packed = a.packedInput;
    int width = a.width;
    int to = 0;
    for (int k = a.rowStart[row], end = a.rowStart[row + 1]; k < end; k++, to += width) {
      int from = a.column[k] * width;
      for (int lane = 0; lane < width; lane += LANES) {
        fromArray(SPECIES, x, from + lane).intoArray(packed, to + lane);
      }
    }
    broadcast(SPECIES, 0).intoArray(packed, to);
  }

  /**
   * Takes the strip that starts with row {@code i}: writes its products with the packed input, and
   * adds a combination of its rows to the packed output, which the first strip starts.
   */
  static void bothWays(
      Panels a, int at, int length, double[] sum, int i, double factor, double[] u, int uAt) {
    float[] high0 = a.high[0];
    float[] high1 = a.high[1];
    float[] high2 = a.high[2];
    float[] high3 = a.high[3];
    float[] low0 = a.low[0];
    float[] low1 = a.low[1];
    float[] low2 = a.low[2];
    float[] low3 = a.low[3];
    DoubleVector u0 = broadcast(SPECIES, factor * u[uAt]);
    DoubleVector u1 = broadcast(SPECIES, a.planes > 1 ? factor * u[uAt + 1] : 0);
    DoubleVector u2 = broadcast(SPECIES, a.planes > 2 ? factor * u[uAt + 2] : 0);
    DoubleVector u3 = broadcast(SPECIES, a.planes > 3 ? factor * u[uAt + 3] : 0);
    double[] input = a.packedInput;
    double[] output = a.packedOutput;
    double[] old = i == 0 ? a.zeros : output;
    DoubleVector s0 = broadcast(SPECIES, 0);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int j = 0; j < length; j += LANES) {
      DoubleVector x = fromArray(SPECIES, input, j);
      DoubleVector a0 =
          ((DoubleVector)
                  NARROW
                      .cast(FloatVector.fromArray(HALF, high0, at + j))
                      .convertShape(F2D, SPECIES, 0))
              .add(
                  NARROW
                      .cast(FloatVector.fromArray(HALF, low0, at + j))
                      .convertShape(F2D, SPECIES, 0));
      DoubleVector a1 =
          ((DoubleVector)
                  NARROW
                      .cast(FloatVector.fromArray(HALF, high1, at + j))
                      .convertShape(F2D, SPECIES, 0))
              .add(
                  NARROW
                      .cast(FloatVector.fromArray(HALF, low1, at + j))
                      .convertShape(F2D, SPECIES, 0));
      DoubleVector a2 =
          ((DoubleVector)
                  NARROW
                      .cast(FloatVector.fromArray(HALF, high2, at + j))
                      .convertShape(F2D, SPECIES, 0))
              .add(
                  NARROW
                      .cast(FloatVector.fromArray(HALF, low2, at + j))
                      .convertShape(F2D, SPECIES, 0));
      DoubleVector a3 =
          ((DoubleVector)
                  NARROW
                      .cast(FloatVector.fromArray(HALF, high3, at + j))
                      .convertShape(F2D, SPECIES, 0))
              .add(
                  NARROW
                      .cast(FloatVector.fromArray(HALF, low3, at + j))
                      .convertShape(F2D, SPECIES, 0));
      s0 = a0.fma(x, s0);
      s1 = a1.fma(x, s1);
      s2 = a2.fma(x, s2);
      s3 = a3.fma(x, s3);
      a0.fma(u0, a1.fma(u1, a2.fma(u2, a3.fma(u3, fromArray(SPECIES, old, j)))))
          .intoArray(output, j);
    }
    double[] stored = a.partialDoubles;
    s0.intoArray(stored, 0);
    s1.intoArray(stored, LANES);
    s2.intoArray(stored, 2 * LANES);
    s3.intoArray(stored, 3 * LANES);
    for (int plane = 0; plane < 4; plane++) {
      sum[i + plane] = DoubleLoops.total(stored, plane * LANES);
    }
  }

  /** Adds each packed block to its place in {@code v}. */
  static void spread(Panels a, int row, double[] v) {
    double[] packed = a.packedOutput;
    int width = a.width;
    for (int lane = 0; lane < width; lane += LANES) {
      DoubleVector weights = fromArray(SPECIES, WEIGHTS, DoubleLoops.ones(width - lane));
      for (int k = a.rowStart[row], end = a.rowStart[row + 1], from = lane;
          k < end;
          k++, from += width) {
        int to = a.column[k] * width + lane;
        fromArray(SPECIES, packed, from).fma(weights, fromArray(SPECIES, v, to)).intoArray(v, to);
      }
    }
  }
}
