package dev.solenoid.locate;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Equally spaced points on a straight line, with both its ends.
 *
 * @param count at least 2
 */
public record Segment(double[] from, double[] to, int count) {
  public double length() {
    double length = 0;
    for (int x = 0; x < from.length; x++) {
      length = Math.hypot(length, to[x] - from[x]);
    }
    return length;
  }

  /** How far a point is from the first. */
  public double distance(int index) {
    return between(0, length(), index);
  }

  public double[] point(int index) {
    return IntStream.range(0, from.length)
        .mapToDouble(x -> between(from[x], to[x], index))
        .toArray();
  }

  public List<double[]> points() {
    return IntStream.range(0, count).mapToObj(this::point).toList();
  }

  /** Exact at both ends, and for a coordinate that is constant, so a line stays on its wall. */
  private double between(double first, double last, int index) {
    return index == count - 1 ? last : first + (last - first) * ((double) index / (count - 1));
  }
}
