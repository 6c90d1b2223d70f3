package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.parallel.IndexMap;

/**
 * The strong couplings of this rank's nodes.
 *
 * @param nodes the nodes, with every neighbour as a local index
 * @param start where each owned node's couplings start
 * @param neighbour the other node of each coupling
 * @param weight the size of each coupling
 * @param coupled the owned nodes with any off-diagonal entry, strong or weak
 */
record StrengthGraph(
    IndexMap nodes, int[] start, int[] neighbour, float[] weight, boolean[] coupled) {

  static StrengthGraph of(BlockMatrix normalized, double threshold) {
    int count = normalized.rowCount();
    int blocks = normalized.blockCount();
    StrengthGraph graph =
        new StrengthGraph(
            normalized.columns(),
            new int[count + 1],
            new int[blocks],
            new float[blocks],
            new boolean[count]);
    for (int node = 0; node < count; node++) {
      graph.addRow(normalized, node, threshold);
    }
    return graph;
  }

  int degree(int node) {
    return start[node + 1] - start[node];
  }

  /** The number of coupled nodes on this rank. */
  long coupledCount() {
    long count = 0;
    for (boolean isCoupled : coupled) {
      count += isCoupled ? 1 : 0;
    }
    return count;
  }

  private void addRow(BlockMatrix matrix, int node, double threshold) {
    int next = start[node];
    int length = matrix.blockLength();
    for (int k = matrix.rowStart()[node]; k < matrix.rowStart()[node + 1]; k++) {
      int other = matrix.column()[k];
      if (other != node) {
        double size = Math.sqrt(squares(matrix.values(), k * length, length) / matrix.blockRows());
        coupled[node] |= size != 0;
        if (size > threshold) {
          neighbour[next] = other;
          weight[next++] = (float) size;
        }
      }
    }
    start[node + 1] = next;
  }

  private static double squares(double[] values, int from, int length) {
    double sum = 0;
    for (int i = from; i < from + length; i++) {
      sum += values[i] * values[i];
    }
    return sum;
  }
}
