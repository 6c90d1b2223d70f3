package dev.solenoid.stokes;

import dev.solenoid.distributed.DistributedMesh;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * Nested bounding boxes over cells or facets. These come along a space-filling curve, so halving
 * their range makes a good tree without any sorting. Immutable; not collective.
 */
final class BoxTree {
  /** A reach that ends a search. */
  static final double STOP = -1;

  private final int dimension;
  private final int count;

  /**
   * The low and the high corner of each node, in pre-order: the children of node {@code n} are
   * {@code n + 1} and {@code n + 2 k}, where the first has {@code k} items.
   */
  private final double[] boxes;

  /**
   * Builds the tree.
   *
   * @param vertex the vertex at a corner of an item
   * @param cell the cell of an item, whose box it takes if that is curved
   * @param margin how much each item's box is widened, as a share of its sides
   */
  BoxTree(
      DistributedMesh mesh,
      int count,
      int corners,
      IntBinaryOperator vertex,
      IntUnaryOperator cell,
      double margin) {
    dimension = mesh.dimension();
    this.count = count;
    boxes = new double[Math.multiplyExact(4 * dimension, count)];
    if (count > 0) {
      CellHull hull = new CellHull(mesh);
      build(
          0,
          0,
          count,
          item ->
              mesh.curvature().isCurved(cell.applyAsInt(item))
                  ? boxOf(hull.moveTo(cell.applyAsInt(item)), margin)
                  : boxOf(mesh, item, corners, vertex, margin));
    }
  }

  private double[] boxOf(CellHull hull, double margin) {
    double[] box = new double[2 * dimension];
    for (int axis = 0; axis < dimension; axis++) {
      double extra = margin * (hull.high(axis) - hull.low(axis));
      box[axis] = hull.low(axis) - extra;
      box[dimension + axis] = hull.high(axis) + extra;
    }
    return box;
  }

  private double[] boxOf(
      DistributedMesh mesh, int item, int corners, IntBinaryOperator vertex, double margin) {
    double[] box = new double[2 * dimension];
    for (int axis = 0; axis < dimension; axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int corner = 0; corner < corners; corner++) {
        double coordinate = mesh.coordinate(vertex.applyAsInt(item, corner), axis);
        low = Math.min(low, coordinate);
        high = Math.max(high, coordinate);
      }
      box[axis] = low - margin * (high - low);
      box[dimension + axis] = high + margin * (high - low);
    }
    return box;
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
  void search(double[] point, double reach, IntToDoubleFunction visitor) {
    if (count > 0 && squaredDistance(0, point) <= reach) {
      descend(0, 0, count, point, reach, visitor);
    }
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
