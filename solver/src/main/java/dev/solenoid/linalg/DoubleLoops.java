package dev.solenoid.linalg;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** Double-precision loops. Weights of one and zero stand in for masks, which are slow on JDK 17. */
final class DoubleLoops {
  static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  static final VectorSpecies<Float> HALF =
      VectorSpecies.of(float.class, VectorShape.forBitSize(LANES * Float.SIZE));

  /** Ones, then zeros. A load at {@code LANES - n} has ones in its first {@code n} lanes. */
  static final double[] WEIGHTS = new double[2 * LANES];

  static {
    Arrays.fill(WEIGHTS, 0, LANES, 1);
  }

  private DoubleLoops() {}

  static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  static DoubleVector load(float[] array, int at) {
    return (DoubleVector)
        FloatLoops.exact(HALF, FloatVector.fromArray(HALF, array, at))
            .convertShape(VectorOperators.F2D, SPECIES, 0);
  }

  static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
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

  static void addScaled(double factor, float[] x, int xAt, double[] y, int yAt, int count) {
    DoubleVector scale = all(factor);
    for (int i = 0; i < count; i += LANES) {
      load(x, xAt + i).fma(scale, load(y, yAt + i)).intoArray(y, yAt + i);
    }
  }

  static FloatVector rounded(DoubleVector v) {
    return FloatLoops.exact(HALF, v.convertShape(VectorOperators.D2F, HALF, 0));
  }

  static void round(double factor, double[] x, int xAt, float[] y, int yAt, int count) {
    DoubleVector scale = all(factor);
    for (int i = 0; i < count; i += LANES) {
      rounded(load(x, xAt + i).mul(scale)).intoArray(y, yAt + i);
    }
  }

  static DoubleVector firstLanes(int count) {
    return load(WEIGHTS, Math.min(LANES, Math.max(0, LANES - count)));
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
      DoubleVector first = all(0);
      DoubleVector second = first;
      for (int row = 0, from = at + column; row < rows; row++, from += stride) {
        DoubleVector weight = all(x[row]);
        first = load(a, from).fma(weight, first);
        second = load(a, from + LANES).fma(weight, second);
      }
      int next = column + LANES;
      firstLanes(columns - column)
          .mul(all(factor))
          .fma(first, load(y, column))
          .intoArray(y, column);
      firstLanes(columns - next).mul(all(factor)).fma(second, load(y, next)).intoArray(y, next);
    }
  }

  static void scaleColumns(
      double[] a, int at, int rows, int columns, int stride, double[] factors) {
    for (int column = 0; column < columns; column += LANES) {
      DoubleVector inside = firstLanes(columns - column);
      DoubleVector scale = load(factors, column).fma(inside, all(1).sub(inside));
      for (int row = 0, place = at + column; row < rows; row++, place += stride) {
        load(a, place).mul(scale).intoArray(a, place);
      }
    }
  }
}
