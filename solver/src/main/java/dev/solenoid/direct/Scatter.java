package dev.solenoid.direct;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;

/** Adds rows to a larger matrix, a run of adjacent columns at a time. */
final class Scatter {
  private final int[] places;

  /** For each run: its first column, that column's place, and its length. */
  private final int[] runs;

  private int count;

  /** Takes each column's place in the larger matrix; those with a negative one are left out. */
  Scatter(int[] places) {
    this.places = places;
    runs = new int[3 * places.length];
    for (int j = 0; j < places.length; j++) {
      if (j > 0 && places[j - 1] >= 0 && places[j] == places[j - 1] + 1) {
        runs[count - 1]++;
      } else if (places[j] >= 0) {
        runs[count++] = j;
        runs[count++] = places[j];
        runs[count++] = 1;
      }
    }
  }

  /** Adds a matrix whose rows have the places of its columns. */
  void addSquare(Dense square, Dense sum) {
    for (int i = 0; i < places.length; i++) {
      if (places[i] >= 0) {
        addRow(square.data(), square.index(i, 0), sum, places[i]);
      }
    }
  }

  void addRow(double[] values, int at, Dense sum, int row) {
    int to = sum.index(row, 0);
    for (int k = 0; k < count; k += 3) {
      Kernels.get().addScaled(1, values, at + runs[k], sum.data(), to + runs[k + 1], runs[k + 2]);
    }
  }
}
