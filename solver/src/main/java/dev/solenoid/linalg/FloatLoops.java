package dev.solenoid.linalg;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Single-precision loops. Weights of one and zero stand in for masks, which are slow on JDK 17. */
final class FloatLoops {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  /** Ones, then zeros. A load at {@code LANES - n} has ones in its first {@code n} lanes. */
  private static final float[] WEIGHTS = new float[2 * LANES];

  static {
    Arrays.fill(WEIGHTS, 0, LANES, 1);
  }

  private FloatLoops() {}

  private static FloatVector load(float[] array, int at) {
    return FloatVector.fromArray(SPECIES, array, at);
  }

  private static FloatVector all(float value) {
    return FloatVector.broadcast(SPECIES, value);
  }

  static void gather(
      float[] x, int[] column, int from, int to, int blockWidth, int lane, float[] packed) {
    for (int k = from; k < to; k++) {
      load(x, column[k] * blockWidth + lane).intoArray(packed, (k - from) * blockWidth + lane);
    }
  }

  static void combineColumns(
      float[] a,
      int at,
      int height,
      int width,
      float[] x,
      int xAt,
      boolean add,
      float[] sum,
      int sumAt) {
    FloatVector sum0 = all(0);
    FloatVector sum1 = sum0;
    FloatVector sum2 = sum0;
    int j = 0;
    for (; j < width - 2; j += 3) {
      int entry = at + j * height;
      sum0 = load(a, entry).fma(all(x[xAt + j]), sum0);
      sum1 = load(a, entry + height).fma(all(x[xAt + j + 1]), sum1);
      sum2 = load(a, entry + 2 * height).fma(all(x[xAt + j + 2]), sum2);
    }
    for (; j < width; j++) {
      sum0 = load(a, at + j * height).fma(all(x[xAt + j]), sum0);
    }
    FloatVector total = sum0.add(sum1).add(sum2);
    if (add) {
      total.add(load(sum, sumAt)).intoArray(sum, sumAt);
    } else {
      total.intoArray(sum, sumAt);
    }
  }

  static void update(
      float keep, float[] y, int at, int count, float factor, float[] sum, int sumAt) {
    FloatVector weights = load(WEIGHTS, Math.max(0, LANES - count));
    FloatVector kept = weights.fma(all(keep - 1), all(1)).mul(load(y, at));
    weights.mul(all(factor)).fma(load(sum, sumAt), kept).intoArray(y, at);
  }

  static void relax(
      float[] b,
      float[] sum,
      int sumAt,
      float factor,
      int at,
      int count,
      float[] x,
      float[] change) {
    FloatVector weights = load(WEIGHTS, Math.max(0, LANES - count)).mul(all(factor));
    FloatVector old = load(x, at);
    FloatVector step = load(b, at).sub(old).sub(load(sum, sumAt)).mul(weights);
    step.intoArray(change, at);
    old.add(step).intoArray(x, at);
  }
}
