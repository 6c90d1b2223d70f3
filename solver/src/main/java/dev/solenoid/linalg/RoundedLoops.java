package dev.solenoid.linalg;

import static dev.solenoid.linalg.DoubleLoops.HALF;
import static dev.solenoid.linalg.DoubleLoops.LANES;
import static dev.solenoid.linalg.DoubleLoops.NARROW;
import static dev.solenoid.linalg.DoubleLoops.SPECIES;
import static dev.solenoid.linalg.DoubleLoops.WEIGHTS;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.F2D;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;

/** Products of up to four rows of floats with vectors of doubles. */
final class RoundedLoops {
  private static final ThreadLocal<double[]> STORED =
      ThreadLocal.withInitial(() -> new double[4 * LANES]);

  private RoundedLoops() {}

  /** Subtracts each row's product with {@code x} from its entry of {@code y}. */
  static void subtractDots(
      float[] a,
      int a0,
      int stride,
      int last,
      int count,
      double[] x,
      int xAt,
      double[] y,
      int yAt) {
    int a1 = a0 + stride * Math.min(1, last);
    int a2 = a0 + stride * Math.min(2, last);
    int a3 = a0 + stride * last;
    DoubleVector s0 = broadcast(SPECIES, 0);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int j = 0; j < count; j += LANES) {
      DoubleVector part =
          fromArray(SPECIES, x, xAt + j)
              .mul(fromArray(SPECIES, WEIGHTS, Math.max(0, LANES - count + j)));
      s0 =
          ((DoubleVector)
                  NARROW.cast(FloatVector.fromArray(HALF, a, a0 + j)).convertShape(F2D, SPECIES, 0))
              .fma(part, s0);
      s1 =
          ((DoubleVector)
                  NARROW.cast(FloatVector.fromArray(HALF, a, a1 + j)).convertShape(F2D, SPECIES, 0))
              .fma(part, s1);
      s2 =
          ((DoubleVector)
                  NARROW.cast(FloatVector.fromArray(HALF, a, a2 + j)).convertShape(F2D, SPECIES, 0))
              .fma(part, s2);
      s3 =
          ((DoubleVector)
                  NARROW.cast(FloatVector.fromArray(HALF, a, a3 + j)).convertShape(F2D, SPECIES, 0))
              .fma(part, s3);
    }
    double[] stored = STORED.get();
    s0.intoArray(stored, 0);
    s1.intoArray(stored, LANES);
    s2.intoArray(stored, 2 * LANES);
    s3.intoArray(stored, 3 * LANES);
    for (int i = 0; i <= last; i++) {
      y[yAt + i] -= DoubleLoops.total(stored, i * LANES);
    }
  }

  /** Subtracts each row, times its entry of {@code x}, from {@code y}. */
  static void subtractRows(
      float[] a, int a0, int last, int count, double[] x, int xAt, double[] y, int yAt) {
    int a1 = a0 + count * Math.min(1, last);
    int a2 = a0 + count * Math.min(2, last);
    int a3 = a0 + count * last;
    DoubleVector x0 = broadcast(SPECIES, -x[xAt]);
    DoubleVector x1 = broadcast(SPECIES, -x[xAt + 1] * Math.min(1, last));
    DoubleVector x2 = broadcast(SPECIES, -x[xAt + 2] * Math.min(1, last / 2));
    DoubleVector x3 = broadcast(SPECIES, -x[xAt + 3] * Math.min(1, last / 3));
    for (int j = 0; j < count; j += LANES) {
      DoubleVector sum =
          ((DoubleVector)
                  NARROW.cast(FloatVector.fromArray(HALF, a, a0 + j)).convertShape(F2D, SPECIES, 0))
              .mul(x0);
      sum =
          ((DoubleVector)
                  NARROW.cast(FloatVector.fromArray(HALF, a, a1 + j)).convertShape(F2D, SPECIES, 0))
              .fma(x1, sum);
      sum =
          ((DoubleVector)
                  NARROW.cast(FloatVector.fromArray(HALF, a, a2 + j)).convertShape(F2D, SPECIES, 0))
              .fma(x2, sum);
      sum =
          ((DoubleVector)
                  NARROW.cast(FloatVector.fromArray(HALF, a, a3 + j)).convertShape(F2D, SPECIES, 0))
              .fma(x3, sum);
      sum.fma(
              fromArray(SPECIES, WEIGHTS, Math.max(0, LANES - count + j)),
              fromArray(SPECIES, y, yAt + j))
          .intoArray(y, yAt + j);
    }
  }
}
