package dev.solenoid.multigrid;

import dev.solenoid.krylov.Lanczos;
import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.linalg.BlockProducts;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Normalized;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;

/**
 * The step from one level to the next, with both in their normalized bases: {@code P = (I - 4 / (3
 * rho) A) T} and {@code P' A P}, where {@code T} is the {@link TentativeProlongator} and {@code
 * rho} the spectral radius of {@code A}.
 *
 * @param transfer the smoothed prolongator and its transpose
 * @param matrix the coarse matrix
 * @param nearNull the coarse near-null vectors
 */
record CoarseLevel(Transfer transfer, SymmetricMatrix matrix, double[][] nearNull) {
  private static final int LANCZOS_STEPS = 10;

  /** The most oscillatory mode is local, so a rank with this many nodes can find it alone. */
  private static final int ENOUGH_NODES = 100;

  /**
   * Coarsens a matrix, given also as full rows and as the {@link LineFilter} leaves those.
   * Collective.
   */
  static CoarseLevel of(
      SymmetricMatrix fine,
      BlockMatrix rows,
      BlockMatrix filtered,
      Aggregates aggregates,
      double[][] nearNull,
      Precision precision) {
    TentativeProlongator tentative =
        new TentativeProlongator(aggregates, fine.blockSize(), nearNull);
    double damping = 4 / (3 * spectralRadius(fine));
    BlockMatrix prolongator = smooth(filtered, tentative.matrix(rows.rows()), damping);

    BlockMatrix product = BlockProducts.galerkin(rows, prolongator);
    for (int node = 0; node < product.rowCount(); node++) {
      dropNullModes(product, node);
    }
    Normalized coarse = Normalized.of(product);
    BlockScaling scaling = coarse.scaling();
    double[][] coarseNearNull = tentative.coarseNearNull();
    for (double[] vector : coarseNearNull) {
      scaling.scaleSolution(vector);
    }
    scaleColumns(prolongator, scaling.on(prolongator.columns()));
    return new CoarseLevel(Transfer.of(precision, prolongator), coarse.matrix(), coarseNearNull);
  }

  private static double spectralRadius(SymmetricMatrix matrix) {
    IndexMap nodes = matrix.map();
    double[] most = {Lanczos.onOwned(matrix).advance(LANCZOS_STEPS).largest(), nodes.ownedCount()};
    nodes.communicator().allReduce(most, most.length, Reduction.MAX);
    return most[1] >= Math.min(ENOUGH_NODES, nodes.globalCount())
        ? most[0]
        : new Lanczos(matrix, nodes, matrix.blockSize()).advance(LANCZOS_STEPS).largest();
  }

  /** (I - damping A) T. */
  private static BlockMatrix smooth(BlockMatrix a, BlockMatrix tentative, double damping) {
    BlockMatrix result = BlockProducts.multiply(a, tentative);
    for (int node = 0; node < result.rowCount(); node++) {
      smoothRow(result, tentative, node, damping);
    }
    return result;
  }

  private static void smoothRow(
      BlockMatrix product, BlockMatrix tentative, int node, double damping) {
    int length = product.blockLength();
    double[] values = product.values();
    int end = product.rowStart()[node + 1] * length;
    for (int i = product.rowStart()[node] * length; i < end; i++) {
      values[i] *= -damping;
    }
    int block = tentative.rowStart()[node];
    if (block < tentative.rowStart()[node + 1]) {
      int at = find(product, node, tentative.column()[block]) * length;
      for (int i = 0; i < length; i++) {
        values[at + i] += tentative.values()[block * length + i];
      }
    }
  }

  /**
   * An aggregate that covers a whole floating body has modes whose energy is only round-off.
   * Normalizing would blow them up; with a zero diagonal it leaves them out.
   */
  private static void dropNullModes(BlockMatrix coarse, int node) {
    int size = coarse.blockRows();
    int at = find(coarse, node, node) * size * size;
    double[] values = coarse.values();
    double[][] block = new double[size][];
    Arrays.setAll(block, i -> Arrays.copyOfRange(values, at + i * size, at + (i + 1) * size));
    for (int mode : new PivotedCholesky(block).dependentUnknowns()) {
      for (int i = 0; i < size; i++) {
        values[at + mode * size + i] = 0;
        values[at + i * size + mode] = 0;
      }
    }
  }

  /** P := P W'. */
  private static void scaleColumns(BlockMatrix prolongator, BlockScaling scaling) {
    int size = prolongator.blockColumns();
    double[] factors = new double[prolongator.columns().size() * size * size];
    Arrays.setAll(factors, i -> scaling.entry(i / (size * size), i / size % size, i % size));
    for (int block = 0; block < prolongator.blockCount(); block++) {
      scaleBlock(prolongator, block, factors);
    }
  }

  private static void scaleBlock(BlockMatrix prolongator, int block, double[] factors) {
    int size = prolongator.blockColumns();
    int length = prolongator.blockLength();
    int factor = prolongator.column()[block] * size * size;
    double[] values = prolongator.values();
    for (int at = block * length; at < (block + 1) * length; at += size) {
      // W is lower triangular, so going backwards reads only entries that are still unscaled.
      for (int j = size - 1; j >= 0; j--) {
        double sum = 0;
        for (int k = 0; k <= j; k++) {
          sum += values[at + k] * factors[factor + j * size + k];
        }
        values[at + j] = sum;
      }
    }
  }

  private static int find(BlockMatrix matrix, int row, int column) {
    int[] start = matrix.rowStart();
    return Arrays.binarySearch(matrix.column(), start[row], start[row + 1], column);
  }
}
