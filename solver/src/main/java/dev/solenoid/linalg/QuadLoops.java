package dev.solenoid.linalg;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Single-precision loops on vectors of four: the products of blocks that have at most four rows and
 * columns, such as those of a nodal space, and the updates of a block's own entries. Longer vectors
 * would reach into the next block, and a load that overlaps a recent store in part must wait for
 * it.
 */
final class QuadLoops {
  static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_128;
  static final int LANES = SPECIES.length();

  /** See {@link FloatLoops} for why these vectors need a cast. */
  static final Class<? extends FloatVector> QUAD = FloatLoops.classOf(SPECIES);

  private static final float[] WEIGHTS = {1, 1, 1, 1, 0, 0, 0, 0};

  private QuadLoops() {}

  static boolean fit(Panels a) {
    return Math.max(a.height, a.width) <= LANES;
  }

  static void dots(Panels a, int row, boolean backwards, float[] x, float[] sum) {
    float[] plane0 = a.high[0];
    float[] plane1 = a.high[1];
    float[] plane2 = a.high[2];
    float[] plane3 = a.high[3];
    int[] column = a.column;
    int width = a.width;
    FloatVector inside = QUAD.cast(fromArray(SPECIES, WEIGHTS, LANES - width));
    FloatVector s0 = QUAD.cast(broadcast(SPECIES, 0));
    FloatVector s1 = s0;
    FloatVector s2 = s0;
    FloatVector s3 = s0;
    int direction = backwards ? -1 : 1;
    int first = backwards ? a.rowStart[row + 1] - 1 : a.rowStart[row];
    for (int left = a.rowStart[row + 1] - a.rowStart[row], k = first;
        left > 0;
        left--, k += direction) {
      int at = k * width;
      FloatVector block = QUAD.cast(fromArray(SPECIES, x, column[k] * width)).mul(inside);
      s0 = QUAD.cast(fromArray(SPECIES, plane0, at)).fma(block, s0);
      s1 = QUAD.cast(fromArray(SPECIES, plane1, at)).fma(block, s1);
      s2 = QUAD.cast(fromArray(SPECIES, plane2, at)).fma(block, s2);
      s3 = QUAD.cast(fromArray(SPECIES, plane3, at)).fma(block, s3);
    }
    float[] stored = a.partialSums;
    QUAD.cast(s0).intoArray(stored, 0);
    QUAD.cast(s1).intoArray(stored, LANES);
    QUAD.cast(s2).intoArray(stored, 2 * LANES);
    QUAD.cast(s3).intoArray(stored, 3 * LANES);
    sum[0] = total(stored, 0);
    sum[1] = total(stored, LANES);
    sum[2] = total(stored, 2 * LANES);
    sum[3] = total(stored, 3 * LANES);
  }

  static float total(float[] stored, int at) {
    return (stored[at] + stored[at + 1]) + (stored[at + 2] + stored[at + 3]);
  }

  static void addTransposed(Panels a, int row, float factor, float[] u, int uAt, float[] v) {
    float[] plane0 = a.high[0];
    float[] plane1 = a.high[1];
    float[] plane2 = a.high[2];
    float[] plane3 = a.high[3];
    int[] column = a.column;
    int width = a.width;
    FloatVector inside =
        QUAD.cast(fromArray(SPECIES, WEIGHTS, LANES - width)).mul(broadcast(SPECIES, factor));
    FloatVector u0 = QUAD.cast(broadcast(SPECIES, u[uAt]));
    FloatVector u1 = QUAD.cast(broadcast(SPECIES, a.height > 1 ? u[uAt + 1] : 0));
    FloatVector u2 = QUAD.cast(broadcast(SPECIES, a.height > 2 ? u[uAt + 2] : 0));
    FloatVector u3 = QUAD.cast(broadcast(SPECIES, a.height > 3 ? u[uAt + 3] : 0));
    for (int k = a.rowStart[row], end = a.rowStart[row + 1], at = k * width;
        k < end;
        k++, at += width) {
      int to = column[k] * width;
      FloatVector first =
          QUAD.cast(fromArray(SPECIES, plane0, at))
              .fma(u0, QUAD.cast(fromArray(SPECIES, plane1, at)).mul(u1));
      FloatVector last =
          QUAD.cast(fromArray(SPECIES, plane2, at))
              .fma(u2, QUAD.cast(fromArray(SPECIES, plane3, at)).mul(u3));
      first.add(last).fma(inside, fromArray(SPECIES, v, to)).intoArray(v, to);
    }
  }

  /** The count must be a multiple of four. */
  static void update(float factor, float[] x, float[] y, int at, int count) {
    for (int i = 0; i < count; i += LANES) {
      QUAD.cast(fromArray(SPECIES, x, i))
          .fma(broadcast(SPECIES, factor), fromArray(SPECIES, y, at + i))
          .intoArray(y, at + i);
    }
  }

  /** The count must be a multiple of four. */
  static void relax(
      float[] b,
      float[] product,
      float damping,
      int at,
      int count,
      float[] x,
      float[] pending,
      float[] rest) {
    for (int i = at; i < at + count; i += LANES) {
      FloatVector old = QUAD.cast(fromArray(SPECIES, x, i));
      FloatVector left =
          QUAD.cast(fromArray(SPECIES, b, i)).sub(old).sub(fromArray(SPECIES, product, i - at));
      FloatVector step = left.sub(fromArray(SPECIES, pending, i)).mul(broadcast(SPECIES, damping));
      old.add(step).intoArray(x, i);
      left.sub(step).intoArray(rest, i);
      QUAD.cast(broadcast(SPECIES, 0)).intoArray(pending, i);
    }
  }
}
