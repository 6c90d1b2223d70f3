package dev.solenoid.mesh;

import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;

/**
 * Nested bounding boxes over cells or facets. These come along a space-filling curve, so halving
 * their range makes a good tree without any sorting. Immutable; not collective.
 */
public final class BoxTree {
  /** A reach that ends a search. */
  public static final double STOP = -1;

  private final int dimension;
  private final int count;

  /**
   * The low and the high corner of each node, in pre-order: the children of node {@code n} are
   * {@code n + 1} and {@code n + 2 k}, where the first has {@code k} items.
   */
  private final double[] boxes;

  /** Takes the low and then the high corner of each item's box. */
  public BoxTree(int dimension, int count, IntFunction<double[]> boxOfItem) {
    this.dimension = dimension;
    this.count = count;
    boxes = new double[Math.multiplyExact(4 * dimension, count)];
    if (count > 0) {
      build(0, 0, count, boxOfItem);
    }
  }

  private void build(int node, int first, int size, IntFunction<double[]> boxOfItem) {
    int width = 2 * dimension;
    if (size == 1) {
      System.arraycopy(boxOfItem.apply(first), 0, boxes, node * width, width);
      return;
    }
    int half = size / 2;
    build(node + 1, first, half, boxOfItem);
    build(node + 2 * half, first + half, size - half, boxOfItem);
    for (int k = 0; k < width; k++) {
      double left = boxes[(node + 1) * width + k];
      double right = boxes[(node + 2 * half) * width + k];
      boxes[node * width + k] = k < dimension ? Math.min(left, right) : Math.max(left, right);
    }
  }

  /**
   * Visits each item whose box is within reach of a point.
   *
   * @param reach a squared distance
   * @param visitor takes an item, and returns the reach from then on
   */
  public void search(double[] point, double reach, IntToDoubleFunction visitor) {
    if (count > 0 && squaredDistance(0, point) <= reach) {
      descend(0, 0, count, point, reach, visitor);
    }
  }

  /** Visits each item whose box passes a test, as do all boxes round it. */
  public void search(Predicate<double[]> test, IntConsumer visitor) {
    if (count > 0) {
      descend(0, 0, count, test, visitor);
    }
  }

  private void descend(
      int node, int first, int size, Predicate<double[]> test, IntConsumer visitor) {
    int width = 2 * dimension;
    if (!test.test(Arrays.copyOfRange(boxes, node * width, (node + 1) * width))) {
      return;
    }
    if (size == 1) {
      visitor.accept(first);
      return;
    }
    int half = size / 2;
    descend(node + 1, first, half, test, visitor);
    descend(node + 2 * half, first + half, size - half, test, visitor);
  }

  private double descend(
      int node, int first, int size, double[] point, double reach, IntToDoubleFunction visitor) {
    if (size == 1) {
      return visitor.applyAsDouble(first);
    }
    int half = size / 2;
    double toLeft = squaredDistance(node + 1, point);
    double toRight = squaredDistance(node + 2 * half, point);
    double rest = reach;
    // The nearer child goes first, as it may put the other out of reach.
    for (int turn = 0; turn < 2; turn++) {
      boolean left = (toLeft <= toRight) == (turn == 0);
      if ((left ? toLeft : toRight) <= rest) {
        rest =
            descend(
                left ? node + 1 : node + 2 * half,
                left ? first : first + half,
                left ? half : size - half,
                point,
                rest,
                visitor);
      }
    }
    return rest;
  }

  private double squaredDistance(int node, double[] point) {
    int at = 2 * dimension * node;
    double sum = 0;
    for (int axis = 0; axis < dimension; axis++) {
      double below = boxes[at + axis] - point[axis];
      double above = point[axis] - boxes[at + dimension + axis];
      double gap = below > 0 ? below : above > 0 ? above : 0;
      sum += gap * gap;
    }
    return sum;
  }
}
