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

  /** One vector's height of a block row times {@code x}. */
  static void multiplyRow(
      FloatPanels a, int row, int direction, int lane, float[] x, boolean add, float[] sum) {
    float[] values = a.values();
    int[] source = a.source();
    int height = a.height();
    int strips = a.rowStart()[row + 1] - a.rowStart()[row];
    int k = direction > 0 ? a.rowStart()[row] : a.rowStart()[row + 1] - 1;
    int at = k * FloatPanels.STRIP * height + lane;
    int step = direction * FloatPanels.STRIP * height;
    FloatVector sum0 = all(0);
    FloatVector sum1 = sum0;
    FloatVector sum2 = sum0;
    for (int end = k + direction * strips; k != end; k += direction, at += step) {
      int from = source[k];
      sum0 = load(values, at).fma(all(x[from]), sum0);
      sum1 = load(values, at + height).fma(all(x[from + 1]), sum1);
      sum2 = load(values, at + 2 * height).fma(all(x[from + 2]), sum2);
    }
    FloatVector old = load(add ? sum : WEIGHTS, add ? lane : LANES);
    sum0.add(sum1).add(sum2.add(old)).intoArray(sum, lane);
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
