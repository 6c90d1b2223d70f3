package dev.solenoid.linalg;

import static dev.solenoid.linalg.FloatLoops.FULL;
import static dev.solenoid.linalg.FloatLoops.LANES;
import static dev.solenoid.linalg.FloatLoops.SPECIES;
import static dev.solenoid.linalg.FloatLoops.WEIGHTS;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;

/**
 * Single-precision products of blocks that have at most eight rows and columns, such as a facet's
 * at low orders and those of algebraic levels. One vector covers a block's row, so one loop takes
 * both strips of a panel, with no packing. On such short panels the end of a loop costs the most.
 */
final class OctetLoops {
  private OctetLoops() {}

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
    int blocks = a.rowStart[row + 1] - a.rowStart[row];
    int second = (a.strips - 1) * blocks * width;
    int direction = backwards ? -1 : 1;
    int first = backwards ? blocks - 1 : 0;
    FloatVector inside = FULL.cast(fromArray(SPECIES, WEIGHTS, LANES - width));
    FloatVector s0 = FULL.cast(broadcast(SPECIES, 0));
    FloatVector s1 = s0;
    FloatVector s2 = s0;
    FloatVector s3 = s0;
    FloatVector s4 = s0;
    FloatVector s5 = s0;
    FloatVector s6 = s0;
    FloatVector s7 = s0;
    for (int left = blocks, k = a.rowStart[row] + first, at = a.start(row) + first * width;
        left > 0;
        left--, k += direction, at += direction * width) {
      FloatVector block = FULL.cast(fromArray(SPECIES, x, column[k] * width)).mul(inside);
      s0 = FULL.cast(fromArray(SPECIES, plane0, at)).fma(block, s0);
      s1 = FULL.cast(fromArray(SPECIES, plane1, at)).fma(block, s1);
      s2 = FULL.cast(fromArray(SPECIES, plane2, at)).fma(block, s2);
      s3 = FULL.cast(fromArray(SPECIES, plane3, at)).fma(block, s3);
      s4 = FULL.cast(fromArray(SPECIES, plane0, at + second)).fma(block, s4);
      s5 = FULL.cast(fromArray(SPECIES, plane1, at + second)).fma(block, s5);
      s6 = FULL.cast(fromArray(SPECIES, plane2, at + second)).fma(block, s6);
      s7 = FULL.cast(fromArray(SPECIES, plane3, at + second)).fma(block, s7);
    }
    float[] stored = a.partialSums;
    FULL.cast(s0).intoArray(stored, 0);
    FULL.cast(s1).intoArray(stored, LANES);
    FULL.cast(s2).intoArray(stored, 2 * LANES);
    FULL.cast(s3).intoArray(stored, 3 * LANES);
    // The second strip overwrites the sums of the planes that only repeat another.
    int next = a.planes * LANES;
    FULL.cast(s4).intoArray(stored, next);
    FULL.cast(s5).intoArray(stored, next + LANES);
    FULL.cast(s6).intoArray(stored, next + 2 * LANES);
    FULL.cast(s7).intoArray(stored, next + 3 * LANES);
    for (int i = 0; i < a.height; i++) {
      sum[i] = FloatLoops.total(stored, i * LANES);
    }
  }

  static void addTransposed(Panels a, int row, float factor, float[] u, int uAt, float[] v) {
    float[] plane0 = a.high[0];
    float[] plane1 = a.high[1];
    float[] plane2 = a.high[2];
    float[] plane3 = a.high[3];
    int[] column = a.column;
    int width = a.width;
    int second = (a.strips - 1) * a.length(row);
    int planes = a.planes;
    int rest = a.height - planes;
    FloatVector inside =
        FULL.cast(fromArray(SPECIES, WEIGHTS, LANES - width)).mul(broadcast(SPECIES, factor));
    FloatVector u0 = FULL.cast(broadcast(SPECIES, u[uAt]));
    FloatVector u1 = FULL.cast(broadcast(SPECIES, planes > 1 ? u[uAt + 1] : 0));
    FloatVector u2 = FULL.cast(broadcast(SPECIES, planes > 2 ? u[uAt + 2] : 0));
    FloatVector u3 = FULL.cast(broadcast(SPECIES, planes > 3 ? u[uAt + 3] : 0));
    FloatVector u4 = FULL.cast(broadcast(SPECIES, rest > 0 ? u[uAt + planes] : 0));
    FloatVector u5 = FULL.cast(broadcast(SPECIES, rest > 1 ? u[uAt + planes + 1] : 0));
    FloatVector u6 = FULL.cast(broadcast(SPECIES, rest > 2 ? u[uAt + planes + 2] : 0));
    FloatVector u7 = FULL.cast(broadcast(SPECIES, rest > 3 ? u[uAt + planes + 3] : 0));
    for (int k = a.rowStart[row], end = a.rowStart[row + 1], at = a.start(row);
        k < end;
        k++, at += width) {
      int to = column[k] * width;
      FloatVector even = FULL.cast(fromArray(SPECIES, plane0, at)).mul(u0);
      FloatVector odd = FULL.cast(fromArray(SPECIES, plane1, at)).mul(u1);
      even = FULL.cast(fromArray(SPECIES, plane2, at)).fma(u2, even);
      odd = FULL.cast(fromArray(SPECIES, plane3, at)).fma(u3, odd);
      even = FULL.cast(fromArray(SPECIES, plane0, at + second)).fma(u4, even);
      odd = FULL.cast(fromArray(SPECIES, plane1, at + second)).fma(u5, odd);
      even = FULL.cast(fromArray(SPECIES, plane2, at + second)).fma(u6, even);
      odd = FULL.cast(fromArray(SPECIES, plane3, at + second)).fma(u7, odd);
      even.add(odd).fma(inside, fromArray(SPECIES, v, to)).intoArray(v, to);
    }
  }
}
