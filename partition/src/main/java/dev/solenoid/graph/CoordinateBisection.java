package dev.solenoid.graph;

import dev.solenoid.mesh.Lattice;
import java.util.Arrays;

/** Cuts recursively by planes, each across the axis where it crosses the fewest links. */
public final class CoordinateBisection implements Partitioner {
  private static final int POSITION_BITS = 24;

  @Override
  public int[] partition(Graph graph, int parts) {
    Bisector bisector = new Bisector(graph);
    bisector.split(0, graph.nodeCount(), 0, parts);
    return bisector.part;
  }

  private static final class Bisector {
    private final Graph graph;

    /** For each axis the nodes, grouped by the piece they are in, and in order within it. */
    private final int[][] sorted;

    /** The first of the parts into which each node's piece is still to be split. */
    private final int[] part;

    private final int[] scratch;

    Bisector(Graph graph) {
      this.graph = graph;
      int nodes = graph.nodeCount();
      int dimension = graph.dimension();
      part = new int[nodes];
      scratch = new int[nodes];
      sorted = new int[dimension][nodes];
      int[] rounded = Lattice.round(dimension, graph.positions(), POSITION_BITS);
      long[] keys = new long[nodes];
      for (int axis = 0; axis < dimension; axis++) {
        for (int node = 0; node < nodes; node++) {
          keys[node] = (long) rounded[node * dimension + axis] << Integer.SIZE | node;
        }
        Arrays.sort(keys);
        for (int i = 0; i < nodes; i++) {
          sorted[axis][i] = (int) keys[i];
        }
      }
    }

    void split(int from, int to, int firstPart, int parts) {
      if (parts == 1 || from == to) {
        return;
      }
      int lowParts = parts / 2;
      int highPart = firstPart + lowParts;
      double lowWeight = (double) weight(from, to) * lowParts / parts;
      int[] best = sorted[0];
      long smallestCut = Long.MAX_VALUE;
      for (int[] order : sorted) {
        int middle = assign(order, from, to, lowWeight, firstPart, highPart);
        long cut = linksInto(highPart, order, from, middle);
        if (cut < smallestCut) {
          smallestCut = cut;
          best = order;
        }
      }
      int middle = assign(best, from, to, lowWeight, firstPart, highPart);
      for (int[] order : sorted) {
        moveToFront(firstPart, order, from, to);
      }
      split(from, middle, firstPart, lowParts);
      split(middle, to, highPart, parts - lowParts);
    }

    private long weight(int from, int to) {
      long sum = 0;
      for (int i = from; i < to; i++) {
        sum += graph.weight(sorted[0][i]);
      }
      return sum;
    }

    /** Gives the low part the nodes that come closest to its weight; returns where they end. */
    private int assign(int[] order, int from, int to, double lowWeight, int low, int high) {
      int middle = from;
      long weight = 0;
      while (middle < to && weight + graph.weight(order[middle]) / 2.0 <= lowWeight) {
        weight += graph.weight(order[middle]);
        part[order[middle++]] = low;
      }
      for (int i = middle; i < to; i++) {
        part[order[i]] = high;
      }
      return middle;
    }

    private long linksInto(int otherPart, int[] order, int from, int to) {
      long count = 0;
      for (int i = from; i < to; i++) {
        int end = graph.firstLink(order[i] + 1);
        for (int link = graph.firstLink(order[i]); link < end; link++) {
          count += part[graph.target(link)] == otherPart ? 1 : 0;
        }
      }
      return count;
    }

    private void moveToFront(int frontPart, int[] order, int from, int to) {
      int front = from;
      int others = 0;
      for (int i = from; i < to; i++) {
        int node = order[i];
        if (part[node] == frontPart) {
          order[front++] = node;
        } else {
          scratch[others++] = node;
        }
      }
      System.arraycopy(scratch, 0, order, front, others);
    }
  }
}
