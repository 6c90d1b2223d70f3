package dev.solenoid.mesh;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A k-d tree over points in any order. For things that have a size, see {@link BoxTree}. Immutable;
 * not collective.
 */
public final class PointTree {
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
  public PointTree(int dimension, double[] points) {
    this.dimension = dimension;
    this.points = points;
    order = Simplices.identity(points.length / dimension);
    root = build(0, order.length);
  }

  /** A point in the box that passes the test, or -1. */
  public int find(double[] low, double[] high, IntPredicate test) {
    return find(root, low, high, test);
  }

  /** The nearest point within a distance, or -1. Of equally near ones it is the last. */
  public int nearest(double[] place, double reach) {
    double[] low = Arrays.stream(place).map(x -> x - reach).toArray();
    double[] high = Arrays.stream(place).map(x -> x + reach).toArray();
    IntArrayList near = new IntArrayList();
    find(
        low,
        high,
        point -> {
          near.add(point);
          return false;
        });
    int best = -1;
    double least = reach * reach;
    for (int i = 0; i < near.size(); i++) {
      int point = near.getInt(i);
      double squared = 0;
      for (int axis = 0; axis < dimension; axis++) {
        double step = points[point * dimension + axis] - place[axis];
        squared += step * step;
      }
      if (squared < least || (squared == least && point > best)) {
        least = squared;
        best = point;
      }
    }
    return best;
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
