package dev.solenoid.distributed;

import dev.solenoid.mesh.Lattice;
import java.util.Arrays;

/** Orders points along a Hilbert curve, so that near points are mostly near in memory. */
public final class HilbertOrder {
  private static final int MOST_BITS = 16;

  private final int dimension;

  /** By state and octant: the next state, then in the low bits the octant's place on the curve. */
  private final int[] steps;

  /**
   * Tabulates the recursion of Hamilton, "Compact Hilbert indices" (2006). A state is the corner at
   * which the curve enters a cube, and the axis along which it leaves that corner for the last.
   */
  private HilbertOrder(int dimension) {
    this.dimension = dimension;
    int octants = 1 << dimension;
    steps = new int[dimension * octants * octants];
    for (int axis = 0; axis < dimension; axis++) {
      for (int entry = 0; entry < octants; entry++) {
        for (int place = 0; place < octants; place++) {
          int octant = entry ^ rotate(gray(place), axis + 1);
          int innerEntry = place == 0 ? 0 : gray((place - 1) & ~1);
          int innerAxis = place == 0 ? 0 : Integer.numberOfTrailingZeros((place + 1) & ~1);
          int nextEntry = entry ^ rotate(innerEntry, axis + 1);
          int nextState = (axis + innerAxis + 1) % dimension * octants + nextEntry;
          steps[(axis * octants + entry) * octants + octant] = nextState * octants + place;
        }
      }
    }
  }

  /** The numbers of the points in the order of the curve. */
  public static int[] of(int dimension, double[] points) {
    int count = points.length / dimension;
    int numberBits = Integer.SIZE - Integer.numberOfLeadingZeros(count);
    int bits = Math.min(MOST_BITS, (Long.SIZE - 1 - numberBits) / dimension);
    int[] rounded = Lattice.round(dimension, points, bits);
    HilbertOrder curve = new HilbertOrder(dimension);
    long[] keys = new long[count];
    for (int point = 0; point < count; point++) {
      keys[point] = curve.distance(rounded, point, bits) << numberBits | point;
    }
    Arrays.sort(keys);
    int[] order = new int[count];
    for (int i = 0; i < count; i++) {
      order[i] = (int) (keys[i] & ((1L << numberBits) - 1));
    }
    return order;
  }

  private long distance(int[] rounded, int point, int bits) {
    int placeMask = (1 << dimension) - 1;
    int step = 0;
    long distance = 0;
    for (int bit = bits - 1; bit >= 0; bit--) {
      int octant = 0;
      for (int axis = 0; axis < dimension; axis++) {
        octant |= (rounded[point * dimension + axis] >> bit & 1) << axis;
      }
      step = steps[(step & ~placeMask) | octant];
      distance = distance << dimension | (step & placeMask);
    }
    return distance;
  }

  private int rotate(int bits, int by) {
    return (bits << by | bits >> (dimension - by)) & ((1 << dimension) - 1);
  }

  private static int gray(int number) {
    return number ^ (number >> 1);
  }
}
