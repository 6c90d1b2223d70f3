package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.parallel.Halo;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The matrix that smooths a prolongator. Across a stack of flat cells only the line through the
 * stack gets coarser, and smoothing with whole rows would widen the stencil sideways on every
 * level. So a node on such a line keeps only its strong couplings. The weak ones go to its diagonal
 * block {@code D}, such that {@code D b_i} gains {@code sum A_ij b_j} for each translation {@code
 * b}. That is the filtered matrix of Vanek, Mandel and Brezina (1996), for blocks.
 */
final class LineFilter {
  /** A node on a line has at most this many strong couplings, and more weak ones. */
  private static final int LINE_DEGREE = 4;

  /** A translation that keeps less of its squared length beside the earlier ones is round-off. */
  private static final double DEPENDENT = 1e-12;

  private final BlockMatrix matrix;
  private final int size;
  private final double[][] translations;

  private LineFilter(BlockMatrix matrix, double[][] owned) {
    this.matrix = matrix;
    size = matrix.blockRows();
    translations = new double[owned.length][];
    Halo halo = new Halo(matrix.columns(), size);
    for (int t = 0; t < owned.length; t++) {
      translations[t] = Arrays.copyOf(owned[t], matrix.columns().size() * size);
      halo.update(translations[t]);
    }
  }

  /** The filtered rows, which are the given ones if no node is on a line. Collective. */
  static BlockMatrix apply(BlockMatrix matrix, StrengthGraph graph, double[][] translations) {
    LineFilter filter = new LineFilter(matrix, translations);
    BlockPattern whole = new BlockPattern(matrix.rowStart(), matrix.column());
    IntPredicate onLine =
        node ->
            graph.degree(node) > 0
                && graph.degree(node) <= LINE_DEGREE
                && whole.length(node) > 2 * graph.degree(node) + 1;
    BlockPattern kept =
        whole.select(whole.rows(), (i, j) -> i == j || !onLine.test(i) || graph.isStrong(i, j));
    if (kept.blocks() == whole.blocks()) {
      return matrix;
    }
    double[] values = new double[kept.blocks() * matrix.blockLength()];
    for (int node = 0; node < whole.rows(); node++) {
      filter.writeRow(node, kept, values);
    }
    return new BlockMatrix(
        matrix.rows(),
        matrix.columns(),
        filter.size,
        filter.size,
        kept.rowStart(),
        kept.column(),
        values);
  }

  private void writeRow(int node, BlockPattern kept, double[] values) {
    int length = matrix.blockLength();
    double[][] dropped = new double[translations.length][size];
    int next = kept.rowStart()[node];
    for (int k = matrix.rowStart()[node]; k < matrix.rowStart()[node + 1]; k++) {
      if (next < kept.rowStart()[node + 1] && kept.column()[next] == matrix.column()[k]) {
        System.arraycopy(matrix.values(), k * length, values, next++ * length, length);
      } else {
        addProducts(k, dropped);
      }
    }
    lump(node, dropped, Dense.packed(values, kept.find(node, node) * length, size, size));
  }

  private void addProducts(int block, double[][] sums) {
    for (int t = 0; t < sums.length; t++) {
      for (int i = 0, at = block * size * size; i < size; i++, at += size) {
        sums[t][i] +=
            Kernels.get()
                .dot(matrix.values(), at, translations[t], matrix.column()[block] * size, size);
      }
    }
  }

  /** Adds the least matrix that takes the node's translations to their images, by Gram-Schmidt. */
  private void lump(int node, double[][] images, Dense diagonal) {
    Kernels kernels = Kernels.get();
    double[][] own = new double[images.length][];
    double[] inverseSquares = new double[images.length];
    for (int t = 0; t < own.length; t++) {
      own[t] = Arrays.copyOfRange(translations[t], node * size, (node + 1) * size);
      double before = kernels.dot(own[t], 0, own[t], 0, size);
      for (int s = 0; s < t; s++) {
        double share = kernels.dot(own[s], 0, own[t], 0, size) * inverseSquares[s];
        kernels.addScaled(-share, own[s], 0, own[t], 0, size);
        kernels.addScaled(-share, images[s], 0, images[t], 0, size);
      }
      double square = kernels.dot(own[t], 0, own[t], 0, size);
      inverseSquares[t] = square > DEPENDENT * before ? 1 / square : 0;
      for (int i = 0; i < size; i++) {
        kernels.addScaled(
            images[t][i] * inverseSquares[t],
            own[t],
            0,
            diagonal.data(),
            diagonal.index(i, 0),
            size);
      }
    }
  }
}
