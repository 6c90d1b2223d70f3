package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.linalg.BlockProducts;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Solves the coarsest level on one rank. Only coupled nodes are gathered; the rows of the others
 * are those of the identity. In a solve, only the ranks that own coupled nodes take part.
 */
final class CoarsestSolver implements Operator {
  private final int blockSize;
  private final int ownedUnknowns;
  private final int[] coupledNodes;
  private final int[] gatheredNodes;
  private final Halo halo;
  private final Consumer<double[]> factors;
  private final WorkVector exchanged;
  private final double[] dense;

  /** For a symmetric matrix. Collective. */
  CoarsestSolver(BlockMatrix normalized, boolean[] coupled) {
    this(normalized, coupled, matrix -> new PivotedCholesky(matrix)::solve);
  }

  /** With a way from the gathered matrix to a solve in place. Collective. */
  CoarsestSolver(
      BlockMatrix normalized,
      boolean[] coupled,
      Function<double[][], Consumer<double[]>> factorise) {
    IndexMap nodes = normalized.rows();
    Communicator communicator = nodes.communicator();
    blockSize = normalized.blockRows();
    ownedUnknowns = nodes.ownedCount() * blockSize;
    coupledNodes = IntStream.range(0, coupled.length).filter(i -> coupled[i]).toArray();
    int root = (int) communicator.max(coupledNodes.length > 0 ? communicator.rank() : 0L);
    long[] mine = Arrays.stream(coupledNodes).mapToLong(nodes::global).toArray();
    LongArrayList all = new LongArrayList();
    for (long[] part : communicator.exchangeLongs(Int2ObjectMaps.singleton(root, mine)).values()) {
      all.addElements(all.size(), part);
    }
    long[] globals = all.toLongArray();
    IndexMap gathered = nodes.withoutGhosts().withGhosts(globals);
    gatheredNodes = Arrays.stream(globals).mapToInt(gathered::local).toArray();
    BlockMatrix rows = BlockProducts.multiply(selection(gathered), normalized);
    factors = factorise.apply(toDense(rows, globals));
    halo = new Halo(gathered, blockSize);
    exchanged = WorkVector.zeros(Precision.DOUBLE, (long) gathered.size() * blockSize);
    dense = new double[globals.length * blockSize];
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    exchanged.copyFrom(b, ownedUnknowns);
    exchanged.updateGhosts(halo);
    for (int i = 0; i < dense.length; i++) {
      dense[i] = exchanged.get(place(i));
    }
    factors.accept(dense);
    for (int node : coupledNodes) {
      Arrays.fill(exchanged.doubles(), node * blockSize, (node + 1) * blockSize, 0);
    }
    for (int i = 0; i < dense.length; i++) {
      exchanged.set(place(i), dense[i]);
    }
    exchanged.addToOwners(halo);
    x.copyFrom(exchanged, ownedUnknowns);
  }

  private int place(int unknown) {
    return gatheredNodes[unknown / blockSize] * blockSize + unknown % blockSize;
  }

  /** The rows of the identity that pick the gathered nodes. Collective. */
  private BlockMatrix selection(IndexMap gathered) {
    int count = gatheredNodes.length;
    double[] values = new double[count * blockSize * blockSize];
    for (int row = 0; row < count * blockSize; row++) {
      values[row * blockSize + row % blockSize] = 1;
    }
    IndexMap rows = IndexMap.of(gathered.communicator(), count);
    int[] rowStart = IntStream.rangeClosed(0, count).toArray();
    return new BlockMatrix(rows, gathered, blockSize, blockSize, rowStart, gatheredNodes, values);
  }

  private double[][] toDense(BlockMatrix rows, long[] ascendingGlobals) {
    int size = ascendingGlobals.length * blockSize;
    double[][] matrix = new double[size][size];
    for (int row = 0; row < rows.rowCount(); row++) {
      for (int k = rows.rowStart()[row]; k < rows.rowStart()[row + 1]; k++) {
        int column = Arrays.binarySearch(ascendingGlobals, rows.columns().global(rows.column()[k]));
        // A stored block of zeros may point to a node that is not coupled.
        for (int i = 0; i < blockSize && column >= 0; i++) {
          int from = (k * blockSize + i) * blockSize;
          double[] target = matrix[row * blockSize + i];
          System.arraycopy(rows.values(), from, target, column * blockSize, blockSize);
        }
      }
    }
    return matrix;
  }
}
