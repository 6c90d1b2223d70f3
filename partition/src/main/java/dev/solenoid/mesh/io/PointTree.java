package dev.solenoid.mesh.io;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A k-d tree, which finds the points in a box. */
final class PointTree {
  private static final int LEAF_SIZE = 32;

  private final int dimension;
  private final double[] points;
  private final int[] order;
  private final Node root;

  /** The points from {@code start} to {@code end} in the order, and the box round them. */
  private record Node(
      int start,
      int end,
      double[] low,
      double[] high,
      @Nullable Node below,
      @Nullable Node above) {}

  /** Keeps {@code points}, which has {@code dimension} numbers for each. */
  PointTree(int dimension, double[] points) {
    this.dimension = dimension;
    this.points = points;
    order = new int[points.length / dimension];
    Arrays.setAll(order, point -> point);
    root = build(0, order.length);
  }

  /** A point in the box that passes the test, or -1. */
  int find(double[] low, double[] high, IntPredicate test) {
    return find(root, low, high, test);
  }

  private int find(Node node, double[] low, double[] high, IntPredicate test) {
    for (int axis = 0; axis < dimension; axis++) {
      if (node.low[axis] > high[axis] || node.high[axis] < low[axis]) {
        return -1;
      }
    }
    if (node.below != null && node.above != null) {
      int found = find(node.below, low, high, test);
      return found >= 0 ? found : find(node.above, low, high, test);
    }
    for (int i = node.start; i < node.end; i++) {
      if (isWithin(order[i], low, high) && test.test(order[i])) {
        return order[i];
      }
    }
    return -1;
  }

  private boolean isWithin(int point, double[] low, double[] high) {
    for (int axis = 0; axis < dimension; axis++) {
      double value = points[point * dimension + axis];
      if (value < low[axis] || value > high[axis]) {
        return false;
      }
    }
    return true;
  }

  private Node build(int start, int end) {
    double[] low = new double[dimension];
    double[] high = new double[dimension];
    int widest = 0;
    for (int axis = 0; axis < dimension; axis++) {
      double least = Double.POSITIVE_INFINITY;
      double most = Double.NEGATIVE_INFINITY;
      for (int i = start; i < end; i++) {
        double value = points[order[i] * dimension + axis];
        least = value < least ? value : least;
        most = value > most ? value : most;
      }
      low[axis] = least;
      high[axis] = most;
      widest = most - least > high[widest] - low[widest] ? axis : widest;
    }
    int cut =
        end - start <= LEAF_SIZE
            ? start
            : split(start, end, widest, (low[widest] + high[widest]) / 2);
    return cut == start || cut == end
        ? new Node(start, end, low, high, null, null)
        : new Node(start, end, low, high, build(start, cut), build(cut, end));
  }

  /** Moves the points below {@code middle} to the front, and returns where the others start. */
  private int split(int start, int end, int axis, double middle) {
    int cut = start;
    for (int i = start; i < end; i++) {
      int point = order[i];
      if (points[point * dimension + axis] < middle) {
        order[i] = order[cut];
        order[cut++] = point;
      }
    }
    return cut;
  }
}
