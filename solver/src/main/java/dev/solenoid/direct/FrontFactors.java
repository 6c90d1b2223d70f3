package dev.solenoid.direct;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.TriangularInverses;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;

/**
 * One rank's share of a {@link Front}'s factors {@code L D U}, where {@code L} and {@code U} have
 * ones on their diagonals. All arithmetic is in double precision, but the entries are kept as
 * floats. Unlike rounding the matrix, that costs only the square root of its condition number.
 *
 * <p>For each panel of pivots, a rank keeps the transpose of its own rows of {@code L} below it.
 * The panel's owner then has minus the inverses of its two triangles, in one square, and its rows
 * of {@code U}. All methods are collective on the front's team.
 */
final class FrontFactors {
  private static final int BLOCK = 256;
  private static final int STRIP = 4;

  /** A triangle with no more rows is quicker in one plain strip. */
  private static final int PLAIN = 16;

  /** A panel with no more entries is read ahead. */
  private static final int SMALL = 4096;

  private final Front front;
  private final float[] entries;
  private final int start;
  private final int end;

  /** Scratch that all fronts of a rank share. */
  static final class Workspace {
    final Dense lowerInverse = Dense.zeros(Front.HIGHEST_PANEL, Front.HIGHEST_PANEL);

    /** Its rows do not lie a power of two apart, so they share the cache evenly. */
    final Dense block = Dense.zeros(Front.HIGHEST_PANEL, BLOCK + Dense.ALIGNMENT);

    final double[] upper;
    final double[] lower;
    final double[] columns;
    final double[] rows;

    /** What has been read ahead. Without it, the compiler would drop the reading. */
    float prefetched;

    /** One over the pivots, by unknown. */
    final double[] reciprocals;

    Workspace(int widest, int unknowns) {
      upper = Storage.doubles((long) Front.HIGHEST_PANEL * Dense.aligned(widest));
      lower = Storage.doubles((long) Front.HIGHEST_PANEL * widest);
      columns = Storage.doubles(widest);
      rows = Storage.doubles(widest);
      reciprocals = new double[unknowns];
    }
  }

  /** Takes {@link #size} entries of an array. Not collective. */
  FrontFactors(Front front, float[] entries, int start) {
    this.front = front;
    this.entries = entries;
    this.start = start;
    end = start + (int) size(front);
  }

  static long size(Front front) {
    long size = 0;
    for (int first = 0; first < front.pivots; first += front.panel) {
      size += front.entriesAt(first);
    }
    return size;
  }

  /** Eliminates the pivots from this rank's rows, and leaves the border's matrix in its place. */
  void factor(Dense matrix, Workspace work) {
    for (int first = 0, at = start; first < front.pivots; first += front.panel) {
      int height = front.heightAt(first);
      int rest = front.width() - first - height;
      // The inverse of the panel's triangle of D U, and then its other columns of that.
      Dense upper = Dense.packed(work.upper, 0, height, Dense.aligned(height + rest));
      int done = front.ownBefore(first + height);
      Dense below = matrix.part(done, first, matrix.rows() - done, height + rest);
      if (front.owns(first)) {
        Dense panel = matrix.part(done - height, first, height, height + rest);
        Dense lowerInverse = work.lowerInverse.part(0, 0, height, height);
        TriangularInverses.of(
            panel.part(0, 0, height, height), lowerInverse, upper.part(0, 0, height, height));
        upper
            .part(0, height, height, rest)
            .setProduct(lowerInverse, panel.part(0, height, height, rest));
        keepPanel(first, upper, work, at + height * below.rows());
      }
      front.team.broadcast(work.upper, 0, height * upper.columns(), front.owner(first));
      Dense lower = new Dense(work.lower, 0, below.rows(), height, Dense.aligned(height), 1);
      lower.setProduct(below.part(0, 0, below.rows(), height), upper.part(0, 0, height, height));
      keepTransposed(lower, at);
      subtractProduct(
          lower,
          upper.part(0, height, height, rest),
          below.part(0, height, below.rows(), rest),
          work);
      at += (int) front.entriesAt(first);
    }
  }

  /**
   * A block of the right factor at a time, whose copy stays in the second cache while all rows
   * pass.
   */
  private static void subtractProduct(Dense left, Dense right, Dense result, Workspace work) {
    if (right.columns() <= BLOCK) {
      result.addProduct(-1, left, right);
      return;
    }
    for (int column = 0; column < right.columns(); column += BLOCK) {
      int width = Math.min(BLOCK, right.columns() - column);
      Dense block = work.block.part(0, 0, right.rows(), width);
      block.copyFrom(right.part(0, column, right.rows(), width));
      result.part(0, column, result.rows(), width).addProduct(-1, left, block);
    }
  }

  private void keepPanel(int first, Dense upper, Workspace work, int at) {
    int height = upper.rows();
    int rest = front.width() - first - height;
    for (int i = 0; i < height; i++) {
      double reciprocal = upper.get(i, i);
      double pivot = reciprocal == 0 ? 0 : 1 / reciprocal;
      work.reciprocals[front.unknowns()[first + i]] = reciprocal;
      for (int j = 0; j < i; j++) {
        entries[at + i * height + j] = (float) -work.lowerInverse.get(i, j);
        entries[at + j * height + i] = (float) (-upper.get(j, i) * pivot);
      }
      Kernels.get()
          .round(
              reciprocal,
              upper.data(),
              upper.index(i, height),
              entries,
              at + height * height + i * rest,
              rest);
    }
  }

  private void keepTransposed(Dense lower, int at) {
    double[] values = lower.data();
    int rows = lower.rows();
    int stride = lower.rowStride();
    // A cache line of floats at a time, so that the rows stay in the first cache.
    for (int first = 0; first < rows; first += Storage.PADDING) {
      int last = Math.min(rows, first + Storage.PADDING);
      for (int j = 0; j < lower.columns(); j++) {
        for (int i = first, to = at + j * rows; i < last; i++) {
          entries[to + i] = (float) values[i * stride + j];
        }
      }
    }
  }

  /** Applies {@code (L D)^-1} to a load that is the sum of the team's vectors. */
  void forward(double[] vector, Workspace work) {
    int[] unknowns = front.unknowns();
    double[] loads = work.columns;
    for (int i = 0; i < front.pivots; i++) {
      loads[i] = vector[unknowns[i]];
    }
    front.team.allReduce(loads, front.pivots, Reduction.SUM);
    int own = front.ownRows();
    Arrays.fill(work.rows, 0, own, 0);
    for (int first = 0, at = start; first < front.pivots; first += front.panel) {
      int height = front.heightAt(first);
      int done = front.ownBefore(first + height);
      if (front.owns(first)) {
        prefetch(at, at + height * (own - done + height), work);
        Kernels.get().addScaled(1, work.rows, done - height, loads, first, height);
        applyLower(at + height * (own - done), height, loads, first);
        for (int i = first; i < first + height; i++) {
          vector[unknowns[i]] = work.reciprocals[unknowns[i]] * loads[i];
        }
      }
      front.team.broadcast(loads, first, height, front.owner(first));
      Kernels.get()
          .subtractTransposedProduct(
              entries, at, height, own - done, loads, first, work.rows, done);
      at += (int) front.entriesAt(first);
    }
    for (int row = front.pivots, next = front.ownBefore(row); row < unknowns.length; ) {
      int stop = Math.min(unknowns.length, row - row % front.panel + front.panel);
      for (int i = front.owns(row) ? row : stop; i < stop; i++) {
        vector[unknowns[i]] += work.rows[next++];
      }
      row = stop;
    }
  }

  /**
   * Applies {@code U^-1}, once the border is solved for. All of the team get the pivots' values.
   */
  void backward(double[] vector, Workspace work) {
    int[] unknowns = front.unknowns();
    double[] x = work.columns;
    for (int i = 0; i < unknowns.length; i++) {
      x[i] = vector[unknowns[i]];
    }
    for (int next = front.pivots, at = end; next > 0; ) {
      int first = (next - 1) / front.panel * front.panel;
      int height = next - first;
      if (front.owns(first)) {
        int rest = unknowns.length - next;
        prefetch(at - height * (height + rest), at, work);
        Kernels.get()
            .subtractProduct(entries, at - height * rest, rest, height, rest, x, next, x, first);
        applyUpper(at - height * (height + rest), height, x, first);
      }
      front.team.broadcast(x, first, height, front.owner(first));
      at -= (int) front.entriesAt(first);
      next = first;
    }
    for (int i = 0; i < front.pivots; i++) {
      vector[unknowns[i]] = x[i];
    }
  }

  /** The processor cannot foresee the way through a small panel, and would wait for each line. */
  private void prefetch(int from, int to, Workspace work) {
    float sum = 0;
    for (int i = from; i < to && to - from <= SMALL; i += Storage.PADDING) {
      sum += entries[i];
    }
    work.prefetched = sum;
  }

  /**
   * In place, from the last strip of rows on. Only a strip's own triangle is left to a plain loop.
   */
  private void applyLower(int at, int size, double[] x, int first) {
    int strip = size <= PLAIN ? PLAIN : STRIP;
    for (int top = (size - 1) / strip * strip; top >= 0; top -= strip) {
      int end = Math.min(size, top + strip);
      for (int i = end - 1; i > top; i--) {
        x[first + i] -= dot(at + i * size, x, first, top, i);
      }
      if (top > 0) {
        Kernels.get()
            .subtractProduct(
                entries, at + top * size, size, end - top, top, x, first, x, first + top);
      }
    }
  }

  private double dot(int row, double[] x, int first, int from, int to) {
    double sum = 0;
    for (int j = from; j < to; j++) {
      sum += entries[row + j] * x[first + j];
    }
    return sum;
  }

  private void applyUpper(int at, int size, double[] x, int first) {
    int strip = size <= PLAIN ? PLAIN : STRIP;
    for (int top = 0; top < size; top += strip) {
      int end = Math.min(size, top + strip);
      for (int i = top; i < end - 1; i++) {
        x[first + i] -= dot(at + i * size, x, first, i + 1, end);
      }
      if (end < size) {
        Kernels.get()
            .subtractProduct(
                entries,
                at + top * size + end,
                size,
                end - top,
                size - end,
                x,
                first + end,
                x,
                first + top);
      }
    }
  }
}
