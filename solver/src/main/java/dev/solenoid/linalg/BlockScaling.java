package dev.solenoid.linalg;

import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;

/**
 * The change of basis that makes a symmetric matrix's diagonal blocks the identity: {@code A}
 * becomes {@code W A W'}, with {@code W} the inverse of each block's lower Cholesky factor. An
 * unknown that the block does not determine, such as a fixed one, has a zero row in {@code W}. An
 * instance has scratch space, and so belongs to one thread.
 */
public final class BlockScaling {
  /** Blocks up to this size are too small to fill a tile of the dense product. */
  private static final int NARROW = 3;

  private final int size;
  private final int triangle;
  private final int owned;
  private final long undetermined;

  /** The rows of {@code W}, without their zeros, for each owned and ghost block. */
  private final double[] factors;

  private final Dense unpacked;

  private BlockScaling(IndexMap map, int size, double[] factors, long undetermined) {
    this.size = size;
    this.factors = factors;
    this.undetermined = undetermined;
    triangle = triangle(size);
    owned = map.ownedCount();
    unpacked = Dense.zeros(size, size);

    new Halo(map, triangle).update(factors);
  }

  /** The entries of a lower triangle with so many rows. */
  public static int triangle(int rows) {
    return rows * (rows + 1) / 2;
  }

  /** Factors lower triangles in place; the array has room for the ghosts too. Collective. */
  static BlockScaling factor(IndexMap map, int size, double[] diagonal) {
    Cholesky cholesky = new Cholesky();
    Dense block = Dense.zeros(size, size);
    Dense inverse = Dense.zeros(size, size);
    long undetermined = 0;
    for (int b = 0; b < map.ownedCount(); b++) {
      int at = b * triangle(size);
      unpackTransposed(diagonal, at, block);
      inverse.setIdentity();
      undetermined += cholesky.eliminate(block, inverse);
      for (int i = 0; i < size; i++) {
        System.arraycopy(inverse.data(), inverse.index(i, 0), diagonal, at + triangle(i), i + 1);
      }
    }
    return new BlockScaling(map, size, diagonal, undetermined);
  }

  private static void unpackTransposed(double[] triangles, int at, Dense upper) {
    double[] data = upper.data();
    int stride = upper.rowStride();
    for (int i = 0, next = at; i < upper.rows(); i++) {
      for (int to = upper.offset() + i, end = next + i; next <= end; to += stride) {
        data[to] = triangles[next++];
      }
    }
  }

  /** The same scaling on a map with the same owned blocks and other ghosts. Collective. */
  public BlockScaling on(IndexMap map) {
    double[] copy = Storage.doubles((long) map.size() * triangle);
    System.arraycopy(factors, 0, copy, 0, owned * triangle);
    return new BlockScaling(map, size, copy, undetermined);
  }

  /** How many of this rank's unknowns have a zero row. */
  public long undetermined() {
    return undetermined;
  }

  /** An entry of {@code W}. */
  public double entry(int block, int row, int column) {
    return column > row ? 0 : factors[block * triangle + triangle(row) + column];
  }

  /** One block of {@code W'}, an upper triangle. It lasts until this object is used again. */
  public Dense transposedFactor(int block) {
    unpackTransposed(factors, block * triangle, unpacked);
    return unpacked;
  }

  /**
   * Sets {@code target} to a multiple of a panel, with each block times its column's {@code W'}.
   */
  public void scaleColumns(double factor, Dense panel, int[] column, int from, Dense target) {
    int height = panel.rows();
    if (size <= NARROW) {
      scaleNarrowColumns(factor, panel, column, from, target);
      return;
    }
    for (int at = 0, k = from; at < panel.columns(); at += size, k++) {
      Kernels.get()
          .multiply(
              factor,
              panel.part(0, at, height, size),
              transposedFactor(column[k]),
              false,
              target.part(0, at, height, size));
    }
  }

  private void scaleNarrowColumns(
      double factor, Dense panel, int[] column, int from, Dense target) {
    double[] source = panel.data();
    double[] result = target.data();
    int height = panel.rows();
    int sourceStride = panel.rowStride();
    int resultStride = target.rowStride();
    for (int at = 0, k = from; at < panel.columns(); at += size, k++) {
      for (int j = 0, next = column[k] * triangle; j < size; next += ++j) {
        double w0 = factor * factors[next];
        double w1 = j > 0 ? factor * factors[next + 1] : 0;
        double w2 = j > 1 ? factor * factors[next + 2] : 0;
        for (int i = 0, in = panel.offset() + at, out = target.offset() + at + j;
            i < height;
            i++, in += sourceStride, out += resultStride) {
          result[out] = w0 * source[in] + w1 * source[in + 1] + w2 * source[in + 2];
        }
      }
    }
  }

  /** Multiplies a matrix by a number, and by {@code W'} from the right. */
  public void scaleColumns(double factor, Panels matrix) {
    Dense room = matrix.newPanel();
    Dense scaled = matrix.newPanel();
    for (int row = 0; row < matrix.rows(); row++) {
      scaleColumns(factor, matrix.read(row, room), matrix.column, matrix.rowStart[row], scaled);
      matrix.write(row, scaled);
    }
  }

  /** Multiplies a matrix by a number, by {@code W} from the left and {@code W'} from the right. */
  void scaleBothSides(double factor, Panels matrix) {
    Dense room = matrix.newPanel();
    Dense scaled = matrix.newPanel();
    for (int row = 0; row < matrix.rows(); row++) {
      if (!matrix.isEmpty(row)) {
        Dense panel = matrix.read(row, room);
        scaleColumns(factor, panel, matrix.column, matrix.rowStart[row], scaled);
        panel.setProduct(transposedFactor(row).transposed(), scaled);
        matrix.write(row, panel);
      }
    }
  }

  /** Replaces the owned blocks of {@code v} with {@code W v}. */
  public void scaleLoad(double[] v) {
    for (int block = 0; block < owned; block++) {
      int at = block * size;
      // Two rows at once, so that their sums do not wait for each other.
      for (int i = size - 1; i > 0; i -= 2) {
        int row = block * triangle + triangle(i);
        double sum = 0;
        double above = 0;
        for (int j = 0; j < i; j++) {
          sum += factors[row + j] * v[at + j];
          above += factors[row - i + j] * v[at + j];
        }
        v[at + i] = sum + factors[row + i] * v[at + i];
        v[at + i - 1] = above;
      }
      if (size % 2 == 1) {
        v[at] *= factors[block * triangle];
      }
    }
  }

  /** Replaces the owned blocks of {@code v} with {@code W' v}. */
  public void unscaleSolution(double[] v) {
    for (int at = 0, next = 0; at < owned * size; at += size) {
      for (int i = 0; i < size; i++) {
        double value = v[at + i];
        for (int j = 0; j < i; j++) {
          v[at + j] += factors[next++] * value;
        }
        v[at + i] = factors[next++] * value;
      }
    }
  }

  /** Replaces the owned blocks of {@code v} with {@code W'^-1 v}, zero where undetermined. */
  public void scaleSolution(double[] v) {
    for (int block = 0; block < owned; block++) {
      int at = block * size;
      for (int i = size - 1; i >= 0; i--) {
        int row = block * triangle + triangle(i);
        double value = factors[row + i] == 0 ? 0 : v[at + i] / factors[row + i];
        v[at + i] = value;
        for (int j = 0; j < i; j++) {
          v[at + j] -= factors[row + j] * value;
        }
      }
    }
  }

  /** Replaces the owned blocks of {@code v} with {@code W^-1 v}, zero where undetermined. */
  public void unscaleLoad(double[] v) {
    for (int at = 0, next = 0; at < owned * size; at += size) {
      for (int i = 0; i < size; i++, next++) {
        double rest = v[at + i];
        for (int j = 0; j < i; j++) {
          rest -= factors[next++] * v[at + j];
        }
        v[at + i] = factors[next] == 0 ? 0 : rest / factors[next];
      }
    }
  }
}
