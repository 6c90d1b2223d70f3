package dev.solenoid.mesh;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/** Finds a point again within a small distance, among points that are sorted along one line. */
final class PointSearch {
  /** A unit vector along which no mesh is likely to have two vertices at the same height. */
  private static final double[] SLANT = {0.72360679775, 0.55589297025, 0.40911769147};

  private final int dimension;
  private final double[] coordinates;
  private final int[] order;
  private final double[] heights;

  PointSearch(int dimension, double[] coordinates) {
    this.dimension = dimension;
    this.coordinates = coordinates;
    double[] unsorted = new double[coordinates.length / dimension];
    Arrays.setAll(unsorted, i -> height(dimension, coordinates, i));
    order = Simplices.identity(unsorted.length);
    IntArrays.mergeSort(order, (a, b) -> Double.compare(unsorted[a], unsorted[b]));
    heights = Arrays.stream(order).mapToDouble(i -> unsorted[i]).toArray();
  }

  /** A linear function of a point's place. */
  static double height(int dimension, double[] coordinates, int point) {
    double sum = 0;
    for (int x = 0; x < dimension; x++) {
      sum += SLANT[x] * coordinates[point * dimension + x];
    }
    return sum;
  }

  /** The nearest point within a distance, or -1. */
  int nearest(double[] place, double reach) {
    double height = height(dimension, place, 0);
    int found = Arrays.binarySearch(heights, height - 2 * reach);
    int best = -1;
    double least = reach * reach;
    for (int k = found < 0 ? -found - 1 : found;
        k < order.length && heights[k] <= height + 2 * reach;
        k++) {
      double squared = 0;
      for (int x = 0; x < dimension; x++) {
        double step = coordinates[order[k] * dimension + x] - place[x];
        squared += step * step;
      }
      if (squared <= least) {
        least = squared;
        best = order[k];
      }
    }
    return best;
  }
}
