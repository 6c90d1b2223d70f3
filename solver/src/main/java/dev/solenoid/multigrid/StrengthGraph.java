package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import java.util.Arrays;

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

  /** A neighbour this many times farther away than the nearest ones is not strongly coupled. */
  private static final double FAR = 4;

  /** Collective. */
  static StrengthGraph of(BlockMatrix normalized, Positions positions, double threshold) {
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
    graph.dropFarCouplings(positions.on(graph.nodes));
    return graph;
  }

  private void dropFarCouplings(Positions positions) {
    double[] nearest = new double[nodes.size()];
    for (int node = 0; node < coupled.length; node++) {
      nearest[node] = Double.MAX_VALUE;
      for (int k = start[node]; k < start[node + 1]; k++) {
        nearest[node] = Math.min(nearest[node], positions.distance(node, neighbour[k]));
      }
    }
    new Halo(nodes, 1).update(nearest);
    for (int node = 0, k = 0, kept = 0; node < coupled.length; node++) {
      for (; k < start[node + 1]; k++) {
        if (positions.distance(node, neighbour[k])
            <= FAR * Math.max(nearest[node], nearest[neighbour[k]])) {
          neighbour[kept] = neighbour[k];
          weight[kept++] = weight[k];
        }
      }
      start[node + 1] = kept;
    }
  }

  int degree(int node) {
    return start[node + 1] - start[node];
  }

  boolean isStrong(int node, int other) {
    return Arrays.binarySearch(neighbour, start[node], start[node + 1], other) >= 0;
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
