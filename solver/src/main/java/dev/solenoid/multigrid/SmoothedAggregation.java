package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.parallel.Reduction;
import java.util.ArrayList;
import java.util.List;

/** Distributed algebraic multigrid by smoothed aggregation (Vanek, Mandel and Brezina, 1996). */
public final class SmoothedAggregation {
  private final AmgOptions options;
  private final Precision precision;
  private final List<Hierarchy.Level> sizes = new ArrayList<>();

  private SmoothedAggregation(AmgOptions options, Precision precision) {
    this.precision = precision;
    this.options = options;
  }

  /**
   * Builds the levels, and changes none of its arguments. Collective.
   *
   * @param normalized a positive semidefinite matrix whose diagonal blocks are the identity
   * @param nearNull the vectors of least energy, such as the rigid motions, each over the owned
   *     unknowns and in the normalized basis
   */
  public static Hierarchy build(
      SymmetricMatrix normalized, double[][] nearNull, AmgOptions options, Precision precision) {
    if (nearNull.length == 0) {
      throw new IllegalArgumentException("smoothed aggregation needs a near-null vector");
    }
    for (double[] vector : nearNull) {
      if (vector.length < normalized.map().ownedCount() * normalized.blockSize()) {
        throw new IllegalArgumentException("a near-null vector is shorter than the matrix");
      }
    }
    SmoothedAggregation builder = new SmoothedAggregation(options, precision);
    Operator cycle = builder.solverFor(normalized, nearNull);
    return new Hierarchy(cycle, builder.sizes);
  }

  /** Every aggregate has two nodes or more, so the recursion ends. */
  private Operator solverFor(SymmetricMatrix matrix, double[][] nearNull) {
    BlockMatrix rows = matrix.toBlockMatrix();
    StrengthGraph graph = StrengthGraph.of(rows, options.strengthThreshold());
    Hierarchy.Level size = measure(rows, graph);
    sizes.add(size);
    if (size.unknowns() <= options.coarsestUnknowns()) {
      return new CoarsestSolver(rows, graph.coupled());
    }
    Aggregates aggregates = Aggregates.of(graph, options.nodesPerRank());
    CoarseLevel coarse = CoarseLevel.of(matrix, rows, aggregates, nearNull, precision);
    return new Cycle(
        options.relaxation().on(matrix, precision),
        coarse.transfer(),
        solverFor(coarse.matrix(), coarse.nearNull()));
  }

  private static Hierarchy.Level measure(BlockMatrix rows, StrengthGraph graph) {
    long coupled = graph.coupledCount();
    long[] totals = {
      coupled * rows.blockRows(),
      (long) rows.blockCount() * rows.blockLength(),
      Long.signum(coupled)
    };
    rows.rows().communicator().allReduce(totals, totals.length, Reduction.SUM);
    return new Hierarchy.Level(totals[0], totals[1], (int) totals[2]);
  }
}
