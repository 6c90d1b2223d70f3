package dev.solenoid.mesh.io;

import java.util.Arrays;

/** Solves the assignment problem by shortest augmenting paths (the Hungarian method). */
final class Assignment {
  private final double[][] costs;
  private final int size;
  private final double[] rowPotential;
  private final double[] columnPotential;

  /** The row of each column, or -1. The last column is where each path starts. */
  private final int[] rowOf;

  private Assignment(double[][] costs) {
    this.costs = costs;
    size = costs.length;
    rowPotential = new double[size];
    columnPotential = new double[size + 1];
    rowOf = new int[size + 1];
    Arrays.fill(rowOf, -1);
  }

  /** For each column of a finite square matrix its own row, such that their sum is least. */
  static int[] cheapest(double[][] costs) {
    Assignment assignment = new Assignment(costs);
    for (int row = 0; row < costs.length; row++) {
      assignment.add(row);
    }
    return Arrays.copyOf(assignment.rowOf, costs.length);
  }

  private void add(int row) {
    double[] slack = new double[size];
    Arrays.fill(slack, Double.POSITIVE_INFINITY);
    int[] before = new int[size];
    boolean[] reached = new boolean[size + 1];
    int column = size;
    rowOf[column] = row;
    while (rowOf[column] >= 0) {
      reached[column] = true;
      column = reachNext(column, slack, before, reached);
    }
    for (; column != size; column = before[column]) {
      rowOf[column] = rowOf[before[column]];
    }
  }

  private int reachNext(int from, double[] slack, int[] before, boolean[] reached) {
    int row = rowOf[from];
    int next = -1;
    for (int column = 0; column < size; column++) {
      if (!reached[column]) {
        double reduced = costs[row][column] - rowPotential[row] - columnPotential[column];
        if (reduced < slack[column]) {
          slack[column] = reduced;
          before[column] = from;
        }
        next = next < 0 || slack[column] < slack[next] ? column : next;
      }
    }
    double step = slack[next];
    for (int column = 0; column <= size; column++) {
      if (reached[column]) {
        rowPotential[rowOf[column]] += step;
        columnPotential[column] -= step;
      } else {
        slack[column] -= step;
      }
    }
    return next;
  }
}
