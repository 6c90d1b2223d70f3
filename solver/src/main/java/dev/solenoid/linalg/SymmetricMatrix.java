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
    lower = new DoublePanels(size, size, pattern.select(owned, (i, j) -> j < i));
    coupling = new DoublePanels(size, size, pattern.select(owned, (i, j) -> j >= owned));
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
        matrix.add(row, rows.column()[k], rows.values(), k * size * size, size);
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
  void add(int row, int column, double[] source, int at, int stride) {
    if (column == row) {
      addTo(diagonalBlock(row), source, at, stride);
    } else if (column < row) {
      addTo(lower.block(row, lower.pattern().slot(row, column)), source, at, stride);
    } else if (column >= map.ownedCount()) {
      addTo(coupling.block(row, coupling.pattern().slot(row, column)), source, at, stride);
    }
  }

  static void addTo(Dense block, double[] source, int at, int stride) {
    double[] data = block.data();
    int size = block.rows();
    for (int i = 0; i < size; i++) {
      int to = block.index(i, 0);
      int from = at + i * stride;
      for (int j = 0; j < size; j++) {
        data[to + j] += source[from + j];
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

  private void scale(DoublePanels panels, BlockScaling scaling) {
    int widest = panels.pattern().longestRow() * size + Dense.ALIGNMENT;
    Dense half = Dense.zeros(size, widest);
    Dense whole = Dense.zeros(size, widest);
    for (int row = 0; row < map.ownedCount(); row++) {
      Dense panel = panels.panel(row);
      if (panel.columns() > 0) {
        scaling.scaleColumns(panel, panels.column(), panels.rowStart()[row], half);
        whole
            .part(0, 0, size, panel.columns())
            .setProduct(scaling.transposedFactor(row).transposed(), half);
        panel.copyFrom(whole);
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
    for (int row = 0; row < owned; row++) {
      Kernels.get().multiplyRowBothWays(lower, row, x, y, x, row * size, y);
    }
    halo.endUpdate(x);
    coupling.addProduct(x, y);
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
      target.copyFrom(coupling.block(row, coupling.pattern().slot(row, column)));
    } else if (column < row) {
      target.copyFrom(lower.block(row, lower.pattern().slot(row, column)));
    } else if (column > row) {
      target.copyTransposeOf(lower.block(column, lower.pattern().slot(column, row)));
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
