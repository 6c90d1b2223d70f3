package dev.solenoid.linalg;

import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A distributed symmetric matrix of square blocks. A rank keeps its diagonal blocks, the lower
 * triangle between its own rows, and the blocks that couple those rows to ghosts.
 */
public final class SymmetricMatrix implements Operator {
  private final IndexMap map;
  private final int size;
  private final DoublePanels lower;
  private final DoublePanels coupling;
  private final Halo halo;

  /** Null once the diagonal blocks are the identity. */
  private double @Nullable [] diagonal;

  private double @Nullable [] input;
  private double @Nullable [] output;

  /** A matrix of zeros, with the off-diagonal blocks of a pattern of whole rows. */
  SymmetricMatrix(IndexMap map, int size, BlockPattern pattern) {
    int owned = map.ownedCount();
    this.map = map;
    this.size = size;
    lower = DoublePanels.zeros(size, size, pattern.select(owned, (i, j) -> j < i));
    coupling = DoublePanels.zeros(size, size, pattern.select(owned, (i, j) -> j >= owned));
    diagonal = Storage.doubles((long) map.size() * size * size);
    halo = new Halo(map, size);
  }

  /** Takes the lower triangle and the ghost columns of a symmetric matrix with whole rows. */
  public static SymmetricMatrix of(BlockMatrix rows) {
    int size = rows.blockRows();
    BlockPattern pattern = new BlockPattern(rows.rowStart(), rows.column());
    SymmetricMatrix matrix = new SymmetricMatrix(rows.columns(), size, pattern);
    for (int row = 0; row < rows.rows().ownedCount(); row++) {
      for (int k = rows.rowStart()[row]; k < rows.rowStart()[row + 1]; k++) {
        Dense block = Dense.packed(rows.values(), k * size * size, size, size);
        matrix.add(row, rows.column()[k], block);
      }
    }
    return matrix;
  }

  public IndexMap map() {
    return map;
  }

  public int blockSize() {
    return size;
  }

  public DoublePanels lower() {
    return lower;
  }

  public DoublePanels coupling() {
    return coupling;
  }

  /** Adds a block to an owned row, unless it lies in the upper triangle. */
  void add(int row, int column, Dense block) {
    if (column == row) {
      addTo(diagonalBlock(row).transposed(), block);
    } else if (column < row) {
      addTo(lower.block(row, column), block);
    } else if (column >= map.ownedCount()) {
      addTo(coupling.block(row, column), block);
    }
  }

  /** Adds to a square block that is stored column after column. */
  static void addTo(Dense target, Dense block) {
    double[] data = target.data();
    double[] source = block.data();
    int size = target.rows();
    int step = block.rowStride();
    for (int j = 0, to = target.offset(); j < size; j++) {
      for (int from = block.index(0, j), end = to + size; to < end; to++, from += step) {
        data[to] += source[from];
      }
    }
  }

  private Dense diagonalBlock(int row) {
    return Dense.packed(unscaledDiagonal(), row * size * size, size, size);
  }

  private double[] unscaledDiagonal() {
    if (diagonal == null) {
      throw new IllegalStateException("the matrix is already normalized");
    }
    return diagonal;
  }

  /** Adds a fraction of each diagonal block's trace to its diagonal. */
  public void regularize(double fraction) {
    for (int row = 0; row < map.ownedCount(); row++) {
      Dense block = diagonalBlock(row);
      double trace = 0;
      for (int i = 0; i < size; i++) {
        trace += block.get(i, i);
      }
      for (int i = 0; i < size; i++) {
        block.add(i, i, fraction * trace);
      }
    }
  }

  /** Changes the basis so that the diagonal blocks become the identity. Collective. */
  public BlockScaling normalize() {
    BlockScaling scaling = BlockScaling.factor(map, size, unscaledDiagonal());
    diagonal = null;
    scale(lower, scaling);
    scale(coupling, scaling);
    return scaling;
  }

  /** Works on the transposed panels, whose rows are contiguous. */
  private void scale(DoublePanels panels, BlockScaling scaling) {
    BlockPattern pattern = panels.pattern();
    Dense half = Dense.zeros(pattern.longestRow() * size, size);
    Dense whole = Dense.zeros(size, size);
    for (int row = 0; row < map.ownedCount(); row++) {
      Dense panel = panels.panel(row).transposed();
      half.rowRange(0, panel.rows()).setProduct(panel, scaling.transposedFactor(row));
      for (int k = pattern.rowStart()[row], at = 0; at < panel.rows(); k++, at += size) {
        whole.setProduct(
            scaling.transposedFactor(pattern.column()[k]).transposed(), half.rowRange(at, size));
        panel.rowRange(at, size).copyFrom(whole);
      }
    }
  }

  /** A vector with room for the ghosts. */
  public double[] newVector() {
    return Storage.doubles((long) map.size() * size);
  }

  @Override
  public void apply(double[] x, double[] y) {
    if (input == null || output == null) {
      input = newVector();
      output = newVector();
    }
    System.arraycopy(x, 0, input, 0, map.ownedCount() * size);
    multiply(input, output);
    System.arraycopy(output, 0, y, 0, map.ownedCount() * size);
  }

  /**
   * Sets the owned part of {@code y} to {@code A x}, and updates the ghosts of {@code x}. Both come
   * from {@link #newVector}. Collective.
   */
  public void multiply(double[] x, double[] y) {
    halo.beginUpdate(x);
    int owned = map.ownedCount();
    if (diagonal == null) {
      System.arraycopy(x, 0, y, 0, owned * size);
    } else {
      for (int i = 0; i < owned * size; i++) {
        y[i] = Kernels.get().dot(diagonal, i * size, x, i - i % size, size);
      }
    }
    Arrays.fill(y, owned * size, y.length, 0);
    lower.addBothProducts(x, y, x, y);
    halo.endUpdate(x);
    // The transposed product goes to the ghosts of y, where nobody needs it.
    coupling.addBothProducts(x, y, x, y);
  }

  /** The same matrix with whole rows. */
  public BlockMatrix toBlockMatrix() {
    int owned = map.ownedCount();
    BlockPattern upper = lower.pattern().transposed(owned);
    int blocks = owned + 2 * upper.blocks() + coupling.pattern().blocks();
    int[] rowStart = new int[owned + 1];
    int[] column = new int[blocks];
    double[] values = new double[Math.multiplyExact(blocks, size * size)];
    for (int row = 0; row < owned; row++) {
      int k = rowStart[row];
      k = append(lower.pattern(), row, column, k);
      column[k++] = row;
      k = append(upper, row, column, k);
      rowStart[row + 1] = append(coupling.pattern(), row, column, k);
      Arrays.sort(column, rowStart[row], rowStart[row + 1]);
      for (k = rowStart[row]; k < rowStart[row + 1]; k++) {
        copyBlock(row, column[k], Dense.packed(values, k * size * size, size, size));
      }
    }
    return new BlockMatrix(map, map, size, size, rowStart, column, values);
  }

  private static int append(BlockPattern pattern, int row, int[] column, int at) {
    System.arraycopy(pattern.column(), pattern.rowStart()[row], column, at, pattern.length(row));
    return at + pattern.length(row);
  }

  private void copyBlock(int row, int column, Dense target) {
    if (column >= map.ownedCount()) {
      target.copyFrom(coupling.block(row, column));
    } else if (column < row) {
      target.copyFrom(lower.block(row, column));
    } else if (column > row) {
      target.copyFrom(lower.block(column, row).transposed());
    } else if (diagonal == null) {
      target.setIdentity();
    } else {
      target.copyFrom(diagonalBlock(row));
    }
  }

  /** The bytes of matrix data that one product reads. */
  public long bytes() {
    return lower.bytes() + coupling.bytes();
  }
}
