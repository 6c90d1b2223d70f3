package dev.solenoid.direct;

import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;

/** The rows of the Cholesky factor for the unknowns that one part eliminates. */
final class Front {
  /** Rows eliminated together, few enough to stay in the cache while the rest is updated. */
  private static final int PANEL = 64;

  private final int[] complete;
  private final int[] open;

  /** The place of the first open unknown. Aligning it keeps the kernels' scratch columns away. */
  private final int split;

  private final int size;
  private final Dense factor;

  Front(int[] complete, int[] open) {
    this.complete = complete;
    this.open = open;
    split = Dense.aligned(complete.length);
    size = split + open.length;
    factor = Dense.zeros(complete.length, size);
  }

  /** A matrix of zeros for the front; writes each unknown's place in it. */
  Dense newMatrix(int[] place) {
    for (int i = 0; i < complete.length; i++) {
      place[complete[i]] = i;
    }
    for (int i = 0; i < open.length; i++) {
      place[open[i]] = split + i;
    }
    return Dense.zeros(size, size);
  }

  /** Eliminates the complete unknowns from an upper triangle, and returns what is left of it. */
  Dense factor(Dense matrix) {
    Cholesky cholesky = new Cholesky();
    for (int first = 0; first < split; first += PANEL) {
      int height = Math.min(PANEL, split - first);
      int next = first + height;
      cholesky.eliminate(
          matrix.part(first, first, height, height), matrix.part(first, next, height, size - next));
      for (int row = next; row < size; row += PANEL) {
        int count = Math.min(PANEL, size - row);
        matrix
            .part(row, row, count, size - row)
            .addProduct(
                -1,
                matrix.part(first, row, height, count).transposed(),
                matrix.part(first, row, height, size - row));
      }
    }
    factor.copyFrom(matrix);
    return matrix.part(split, split, open.length, open.length);
  }

  void forward(double[] x) {
    double[] local = gather(x);
    for (int i = 0; i < complete.length; i++) {
      local[i] /= factor.get(i, i);
      Kernels.get()
          .addScaled(-local[i], factor.data(), factor.index(i, i + 1), local, i + 1, size - i - 1);
    }
    scatter(local, x);
  }

  void backward(double[] x) {
    double[] local = gather(x);
    for (int i = complete.length - 1; i >= 0; i--) {
      local[i] -=
          Kernels.get().dot(factor.data(), factor.index(i, i + 1), local, i + 1, size - i - 1);
      local[i] /= factor.get(i, i);
    }
    scatter(local, x);
  }

  private double[] gather(double[] x) {
    double[] local = new double[size];
    for (int i = 0; i < complete.length; i++) {
      local[i] = x[complete[i]];
    }
    for (int i = 0; i < open.length; i++) {
      local[split + i] = x[open[i]];
    }
    return local;
  }

  private void scatter(double[] local, double[] x) {
    for (int i = 0; i < complete.length; i++) {
      x[complete[i]] = local[i];
    }
    for (int i = 0; i < open.length; i++) {
      x[open[i]] = local[split + i];
    }
  }
}
