package dev.solenoid.linalg;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.Vector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** Single-precision loops. Weights of one and zero stand in for masks, which are slow on JDK 17. */
final class FloatLoops {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  /** Ones, then zeros. A load at {@code LANES - n} has ones in its first {@code n} lanes. */
  private static final float[] WEIGHTS = new float[2 * LANES];

  private static final VectorSpecies<Float> QUAD = FloatVector.SPECIES_128;

  static {
    Arrays.fill(WEIGHTS, 0, LANES, 1);
  }

  private FloatLoops() {}

  /**
   * Tells the compiler a vector's class. Floats come in several lengths here, and JDK 17 puts a
   * vector on the heap if it has to guess.
   */
  static FloatVector exact(VectorSpecies<Float> species, Vector<Float> vector) {
    return (FloatVector) species.vectorType().cast(vector);
  }

  private static FloatVector quad(float[] array, int at) {
    return exact(QUAD, FloatVector.fromArray(QUAD, array, at));
  }

  private static FloatVector load(float[] array, int at) {
    return exact(SPECIES, FloatVector.fromArray(SPECIES, array, at));
  }

  private static FloatVector all(float value) {
    return exact(SPECIES, FloatVector.broadcast(SPECIES, value));
  }

  private static FloatVector firstLanes(int count) {
    return load(WEIGHTS, Math.max(0, LANES - count));
  }

  /** Folds a vector through memory first, since {@code reduceLanes} adds floats one by one. */
  private static float total(FloatVector v, float[] scratch, int at) {
    exact(SPECIES, v).intoArray(scratch, at);
    FloatVector quad = quad(scratch, at);
    if (LANES > 4) {
      quad = quad.add(quad(scratch, at + 4));
    }
    if (LANES > 8) {
      quad = quad.add(quad(scratch, at + 8).add(quad(scratch, at + 12)));
    }
    return quad.reduceLanes(VectorOperators.ADD);
  }

  static void update(float factor, float[] x, float[] y, int at, int count) {
    for (int i = 0; i < count; i += LANES) {
      firstLanes(count - i).mul(all(factor)).fma(load(x, i), load(y, at + i)).intoArray(y, at + i);
    }
  }

  static void relax(
      float[] b,
      float[] product,
      float damping,
      int at,
      int count,
      float[] x,
      float[] pending,
      float[] rest) {
    for (int lane = 0; lane < count; lane += LANES) {
      int i = at + lane;
      FloatVector inside = firstLanes(count - lane);
      FloatVector outside = all(1).sub(inside);
      FloatVector old = load(x, i);
      FloatVector waiting = load(pending, i);
      FloatVector left = load(b, i).sub(old).sub(load(product, lane)).mul(inside);
      FloatVector step = left.sub(waiting).mul(inside.mul(all(damping)));
      old.add(step).intoArray(x, i);
      load(rest, i).fma(outside, left.sub(step)).intoArray(rest, i);
      waiting.mul(outside).intoArray(pending, i);
    }
  }

  /** Packs the entries of {@code x} that a panel meets, with zeros after them. */
  static void pack(Panels a, int row, float[] x) {
    float[] packed = a.packedFloats;
    int[] column = a.column;
    int width = a.width;
    int to = 0;
    for (int k = a.rowStart[row], end = a.rowStart[row + 1]; k < end; k++, to += width) {
      int from = column[k] * width;
      load(x, from).intoArray(packed, to);
      for (int lane = LANES; lane < width; lane += LANES) {
        load(x, from + lane).intoArray(packed, to + lane);
      }
    }
    all(0).intoArray(packed, to);
  }

  /** The products of a panel's rows with the packed vector, in order of address up or down. */
  static void dots(Panels a, int row, boolean backwards, float[] sum) {
    float[] plane0 = a.high[0];
    float[] plane1 = a.high[1];
    float[] plane2 = a.high[2];
    float[] plane3 = a.high[3];
    float[] packed = a.packedFloats;
    int length = a.length(row);
    int last = a.planes - 1;
    int direction = backwards ? -1 : 1;
    int first = backwards ? (length - 1) & -LANES : 0;
    int end = backwards ? -LANES : (length + LANES - 1) & -LANES;
    int strip = backwards ? a.strips - 1 : 0;
    int at = a.start(row) + strip * length;
    for (int left = a.strips, i = strip * a.planes;
        left > 0;
        left--, at += direction * length, i += direction * a.planes) {
      FloatVector s0 = all(0);
      FloatVector s1 = s0;
      FloatVector s2 = s0;
      FloatVector s3 = s0;
      for (int j = first; j != end; j += direction * LANES) {
        FloatVector x = load(packed, j);
        s0 = load(plane0, at + j).fma(x, s0);
        s1 = load(plane1, at + j).fma(x, s1);
        s2 = load(plane2, at + j).fma(x, s2);
        s3 = load(plane3, at + j).fma(x, s3);
      }
      int scratch = packed.length - LANES;
      sum[i] = total(s0, packed, scratch);
      sum[i + Math.min(1, last)] = total(s1, packed, scratch);
      sum[i + Math.min(2, last)] = total(s2, packed, scratch);
      sum[i + last] = total(s3, packed, scratch);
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
      FloatVector u0 = all(factor * u[i]);
      FloatVector u1 = all(factor1 * u[i + 1]);
      FloatVector u2 = all(factor2 * u[i + 2]);
      FloatVector u3 = all(factor3 * u[i + 3]);
      for (int j = 0; j < length; j += LANES) {
        FloatVector first = load(plane0, at + j).fma(u0, load(plane1, at + j).mul(u1));
        FloatVector last = load(plane2, at + j).fma(u2, load(plane3, at + j).fma(u3, load(old, j)));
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
      FloatVector weights = firstLanes(width - lane);
      for (int k = a.rowStart[row], end = a.rowStart[row + 1], from = lane;
          k < end;
          k++, from += width) {
        int to = column[k] * width + lane;
        load(packed, from).fma(weights, load(v, to)).intoArray(v, to);
      }
    }
  }
}
