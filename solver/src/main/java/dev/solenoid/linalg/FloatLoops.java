package dev.solenoid.linalg;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Single-precision loops. Weights of one and zero stand in for masks, which are slow on JDK 17. */
final class FloatLoops {
  /** Panels are short and unaligned, so 512 bits only waste lanes and straddle cache lines. */
  static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > 8
          ? FloatVector.SPECIES_256
          : FloatVector.SPECIES_PREFERRED;

  static final int LANES = SPECIES.length();

  /** Ones, then zeros. A load at {@code LANES - n} has ones in its first {@code n} lanes. */
  static final float[] WEIGHTS = new float[2 * LANES];

  // Floats come in several lengths here. Without a cast to its own class, JDK 17 guesses a vector's
  // length from a profile, and puts it on the heap.
  static final Class<? extends FloatVector> FULL = classOf(SPECIES);

  static {
    Arrays.fill(WEIGHTS, 0, LANES, 1);
  }

  private FloatLoops() {}

  static Class<? extends FloatVector> classOf(VectorSpecies<Float> species) {
    return species.vectorType().asSubclass(FloatVector.class);
  }

  /** Adds up a stored vector, for the reason that {@link DoubleLoops#total} gives. */
  static float total(float[] stored, int at) {
    float sum = (stored[at] + stored[at + 1]) + (stored[at + 2] + stored[at + 3]);
    return LANES > 4
        ? sum + ((stored[at + 4] + stored[at + 5]) + (stored[at + 6] + stored[at + 7]))
        : sum;
  }

  /** Packs the entries of {@code x} that a panel meets, with zeros after them. */
  static void pack(Panels a, int row, float[] x) {
    float[] packed = a.packedFloats;
    int[] column = a.column;
    int width = a.width;
    int to = 0;
    for (int k = a.rowStart[row], end = a.rowStart[row + 1]; k < end; k++, to += width) {
      int from = column[k] * width;
      FULL.cast(fromArray(SPECIES, x, from)).intoArray(packed, to);
      for (int lane = LANES; lane < width; lane += LANES) {
        FULL.cast(fromArray(SPECIES, x, from + lane)).intoArray(packed, to + lane);
      }
    }
    FULL.cast(broadcast(SPECIES, 0)).intoArray(packed, to);
  }

  /** The products of a panel's rows with the packed vector, in order of address up or down. */
  static void dots(Panels a, int row, boolean backwards, float[] sum) {
    float[] plane0 = a.high[0];
    float[] plane1 = a.high[1];
    float[] plane2 = a.high[2];
    float[] plane3 = a.high[3];
    float[] packed = a.packedFloats;
    int length = a.length(row);
    float[] stored = a.partialSums;
    int last = a.planes - 1;
    int direction = backwards ? -1 : 1;
    int first = backwards ? (length - 1) & -LANES : 0;
    int end = backwards ? -LANES : (length + LANES - 1) & -LANES;
    int strip = backwards ? a.strips - 1 : 0;
    int at = a.start(row) + strip * length;
    for (int left = a.strips, i = strip * a.planes;
        left > 0;
        left--, at += direction * length, i += direction * a.planes) {
      FloatVector s0 = FULL.cast(broadcast(SPECIES, 0));
      FloatVector s1 = s0;
      FloatVector s2 = s0;
      FloatVector s3 = s0;
      for (int j = first; j != end; j += direction * LANES) {
        FloatVector x = FULL.cast(fromArray(SPECIES, packed, j));
        s0 = FULL.cast(fromArray(SPECIES, plane0, at + j)).fma(x, s0);
        s1 = FULL.cast(fromArray(SPECIES, plane1, at + j)).fma(x, s1);
        s2 = FULL.cast(fromArray(SPECIES, plane2, at + j)).fma(x, s2);
        s3 = FULL.cast(fromArray(SPECIES, plane3, at + j)).fma(x, s3);
      }
      FULL.cast(s0).intoArray(stored, 0);
      FULL.cast(s1).intoArray(stored, LANES);
      FULL.cast(s2).intoArray(stored, 2 * LANES);
      FULL.cast(s3).intoArray(stored, 3 * LANES);
      sum[i] = total(stored, 0);
      sum[i + Math.min(1, last)] = total(stored, LANES);
      sum[i + Math.min(2, last)] = total(stored, 2 * LANES);
      sum[i + last] = total(stored, 3 * LANES);
    }
  }

  /** Sets the packed vector to a combination of a panel's rows. */
  static void combine(Panels a, int row, float factor, float[] u, int uAt) {
    float[] plane0 = a.high[0];
    float[] plane1 = a.high[1];
    float[] plane2 = a.high[2];
    float[] plane3 = a.high[3];
    float[] packed = a.packedFloats;
    float[] old = a.floatZeros;
    int length = a.length(row);
    int planes = a.planes;
    float factor1 = planes > 1 ? factor : 0;
    float factor2 = planes > 2 ? factor : 0;
    float factor3 = planes > 3 ? factor : 0;
    for (int i = uAt, end = uAt + a.height, at = a.start(row); i < end; i += planes, at += length) {
      FloatVector u0 = FULL.cast(broadcast(SPECIES, factor * u[i]));
      FloatVector u1 = FULL.cast(broadcast(SPECIES, factor1 * u[i + 1]));
      FloatVector u2 = FULL.cast(broadcast(SPECIES, factor2 * u[i + 2]));
      FloatVector u3 = FULL.cast(broadcast(SPECIES, factor3 * u[i + 3]));
      for (int j = 0; j < length; j += LANES) {
        FloatVector first =
            FULL.cast(fromArray(SPECIES, plane0, at + j))
                .fma(u0, FULL.cast(fromArray(SPECIES, plane1, at + j)).mul(u1));
        FloatVector last =
            FULL.cast(fromArray(SPECIES, plane2, at + j))
                .fma(
                    u2,
                    FULL.cast(fromArray(SPECIES, plane3, at + j))
                        .fma(u3, fromArray(SPECIES, old, j)));
        first.add(last).intoArray(packed, j);
      }
      old = packed;
    }
  }

  /** Adds each packed block to its place in {@code v}. */
  static void spread(Panels a, int row, float[] v) {
    float[] packed = a.packedFloats;
    int[] column = a.column;
    int width = a.width;
    for (int lane = 0; lane < width; lane += LANES) {
      FloatVector weights =
          FULL.cast(fromArray(SPECIES, WEIGHTS, Math.max(0, LANES - width + lane)));
      for (int k = a.rowStart[row], end = a.rowStart[row + 1], from = lane;
          k < end;
          k++, from += width) {
        int to = column[k] * width + lane;
        FULL.cast(fromArray(SPECIES, packed, from))
            .fma(weights, fromArray(SPECIES, v, to))
            .intoArray(v, to);
      }
    }
  }
}
