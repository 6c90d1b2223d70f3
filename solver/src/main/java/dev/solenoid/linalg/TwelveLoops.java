package dev.solenoid.linalg;

import static dev.solenoid.linalg.FloatLoops.FULL;
import static dev.solenoid.linalg.QuadLoops.QUAD;
import static dev.solenoid.linalg.QuadLoops.SPECIES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops of {@link FloatLoops} for blocks with twelve rows or columns, which a facet has at the
 * default order in 3D. Three vectors of four cover those exactly, and a sweep takes a fifth less
 * time.
 */
final class TwelveLoops {
  static final int SIZE = 12;

  private static final VectorSpecies<Float> WIDE = FloatLoops.SPECIES;

  private TwelveLoops() {}

  /** For twelve columns. It reads {@code x} where it lies, with no packing. */
  static void dots(Panels a, int row, boolean backwards, float[] x, float[] sum) {
    float[] plane0 = a.high[0];
    float[] plane1 = a.high[1];
    float[] plane2 = a.high[2];
    float[] plane3 = a.high[3];
    int[] column = a.column;
    float[] stored = a.partialSums;
    int blocks = a.rowStart[row + 1] - a.rowStart[row];
    int direction = backwards ? -1 : 1;
    int first = backwards ? blocks - 1 : 0;
    int firstBlock = a.rowStart[row] + first;
    int start = a.start(row);
    int last = a.planes - 1;
    for (int left = a.strips, strip = backwards ? left - 1 : 0;
        left > 0;
        left--, strip += direction) {
      FloatVector s0 = QUAD.cast(broadcast(SPECIES, 0));
      FloatVector s1 = s0;
      FloatVector s2 = s0;
      FloatVector s3 = s0;
      int at = start + (strip * blocks + first) * SIZE;
      for (int done = 0, k = firstBlock;
          done < blocks;
          done++, k += direction, at += direction * SIZE) {
        int from = column[k] * SIZE;
        FloatVector part = QUAD.cast(fromArray(SPECIES, x, from));
        s0 = QUAD.cast(fromArray(SPECIES, plane0, at)).fma(part, s0);
        s1 = QUAD.cast(fromArray(SPECIES, plane1, at)).fma(part, s1);
        s2 = QUAD.cast(fromArray(SPECIES, plane2, at)).fma(part, s2);
        s3 = QUAD.cast(fromArray(SPECIES, plane3, at)).fma(part, s3);
        part = QUAD.cast(fromArray(SPECIES, x, from + 4));
        s0 = QUAD.cast(fromArray(SPECIES, plane0, at + 4)).fma(part, s0);
        s1 = QUAD.cast(fromArray(SPECIES, plane1, at + 4)).fma(part, s1);
        s2 = QUAD.cast(fromArray(SPECIES, plane2, at + 4)).fma(part, s2);
        s3 = QUAD.cast(fromArray(SPECIES, plane3, at + 4)).fma(part, s3);
        part = QUAD.cast(fromArray(SPECIES, x, from + 8));
        s0 = QUAD.cast(fromArray(SPECIES, plane0, at + 8)).fma(part, s0);
        s1 = QUAD.cast(fromArray(SPECIES, plane1, at + 8)).fma(part, s1);
        s2 = QUAD.cast(fromArray(SPECIES, plane2, at + 8)).fma(part, s2);
        s3 = QUAD.cast(fromArray(SPECIES, plane3, at + 8)).fma(part, s3);
      }
      QUAD.cast(s0).intoArray(stored, 0);
      QUAD.cast(s1).intoArray(stored, 4);
      QUAD.cast(s2).intoArray(stored, 8);
      QUAD.cast(s3).intoArray(stored, 12);
      int i = strip * (last + 1);
      sum[i] = QuadLoops.total(stored, 0);
      sum[i + Math.min(1, last)] = QuadLoops.total(stored, 4);
      sum[i + Math.min(2, last)] = QuadLoops.total(stored, 8);
      sum[i + last] = QuadLoops.total(stored, 12);
    }
  }

  /** For twelve rows, which it takes all at once. */
  static void combine(Panels a, int row, float factor, float[] u, int uAt) {
    float[] plane0 = a.high[0];
    float[] plane1 = a.high[1];
    float[] plane2 = a.high[2];
    float[] plane3 = a.high[3];
    float[] packed = a.packedFloats;
    int length = a.length(row);
    int at0 = a.start(row);
    int at1 = at0 + length;
    int at2 = at1 + length;
    FloatVector u0 = FULL.cast(broadcast(WIDE, u[uAt]));
    FloatVector u1 = FULL.cast(broadcast(WIDE, u[uAt + 1]));
    FloatVector u2 = FULL.cast(broadcast(WIDE, u[uAt + 2]));
    FloatVector u3 = FULL.cast(broadcast(WIDE, u[uAt + 3]));
    FloatVector u4 = FULL.cast(broadcast(WIDE, u[uAt + 4]));
    FloatVector u5 = FULL.cast(broadcast(WIDE, u[uAt + 5]));
    FloatVector u6 = FULL.cast(broadcast(WIDE, u[uAt + 6]));
    FloatVector u7 = FULL.cast(broadcast(WIDE, u[uAt + 7]));
    FloatVector u8 = FULL.cast(broadcast(WIDE, u[uAt + 8]));
    FloatVector u9 = FULL.cast(broadcast(WIDE, u[uAt + 9]));
    FloatVector u10 = FULL.cast(broadcast(WIDE, u[uAt + 10]));
    FloatVector u11 = FULL.cast(broadcast(WIDE, u[uAt + 11]));
    for (int j = 0; j < length; j += FloatLoops.LANES) {
      FloatVector even = FULL.cast(fromArray(WIDE, plane0, at0 + j)).mul(u0);
      FloatVector odd = FULL.cast(fromArray(WIDE, plane1, at0 + j)).mul(u1);
      even = FULL.cast(fromArray(WIDE, plane2, at0 + j)).fma(u2, even);
      odd = FULL.cast(fromArray(WIDE, plane3, at0 + j)).fma(u3, odd);
      even = FULL.cast(fromArray(WIDE, plane0, at1 + j)).fma(u4, even);
      odd = FULL.cast(fromArray(WIDE, plane1, at1 + j)).fma(u5, odd);
      even = FULL.cast(fromArray(WIDE, plane2, at1 + j)).fma(u6, even);
      odd = FULL.cast(fromArray(WIDE, plane3, at1 + j)).fma(u7, odd);
      even = FULL.cast(fromArray(WIDE, plane0, at2 + j)).fma(u8, even);
      odd = FULL.cast(fromArray(WIDE, plane1, at2 + j)).fma(u9, odd);
      even = FULL.cast(fromArray(WIDE, plane2, at2 + j)).fma(u10, even);
      odd = FULL.cast(fromArray(WIDE, plane3, at2 + j)).fma(u11, odd);
      even.add(odd).mul(broadcast(WIDE, factor)).intoArray(packed, j);
    }
  }

  /** For twelve columns. */
  static void spread(Panels a, int row, float[] v) {
    float[] packed = a.packedFloats;
    int[] column = a.column;
    for (int k = a.rowStart[row], end = a.rowStart[row + 1], from = 0; k < end; k++, from += SIZE) {
      int to = column[k] * SIZE;
      QUAD.cast(fromArray(SPECIES, packed, from)).add(fromArray(SPECIES, v, to)).intoArray(v, to);
      QUAD.cast(fromArray(SPECIES, packed, from + 4))
          .add(fromArray(SPECIES, v, to + 4))
          .intoArray(v, to + 4);
      QUAD.cast(fromArray(SPECIES, packed, from + 8))
          .add(fromArray(SPECIES, v, to + 8))
          .intoArray(v, to + 8);
    }
  }
}
