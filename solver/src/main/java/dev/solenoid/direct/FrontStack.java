package dev.solenoid.direct;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import java.util.Arrays;

/**
 * The memory of the fronts' matrices. Parents and children lie on different stacks, so a parent is
 * laid down while its children are still needed, and nothing is moved.
 */
final class FrontStack {
  private final double[][] stacks = new double[2][];
  private final int[] tops = new int[2];

  FrontStack(Front root) {
    long[] heights = heights(root);
    Arrays.setAll(stacks, i -> Storage.doubles(heights[i]));
  }

  /** The most that each stack has to hold. */
  static long[] heights(Front root) {
    long[] heights = new long[2];
    rehearse(root, 0, new long[2], heights);
    return heights;
  }

  private static void rehearse(Front front, int depth, long[] tops, long[] heights) {
    long below = tops[1 - depth % 2];
    front.children.forEach(child -> rehearse(child, depth + 1, tops, heights));
    tops[depth % 2] += size(front);
    tops[1 - depth % 2] = below;
    heights[depth % 2] = Math.max(heights[depth % 2], tops[depth % 2]);
  }

  private static long size(Front front) {
    return (long) front.ownRows() * Dense.aligned(front.width());
  }

  /** Zeros for this rank's rows of a front, which lies so deep in the tree. */
  Dense push(Front front, int depth) {
    Dense padded =
        Dense.packed(
            stacks[depth % 2], tops[depth % 2], front.ownRows(), Dense.aligned(front.width()));
    tops[depth % 2] += (int) size(front);
    padded.clear();
    return padded.part(0, 0, padded.rows(), front.width());
  }

  void pop(Front front, int depth) {
    tops[depth % 2] -= (int) size(front);
  }
}
