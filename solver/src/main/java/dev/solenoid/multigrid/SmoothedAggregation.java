package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockMatrix;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Distributed algebraic multigrid by smoothed aggregation (Vanek, Mandel and Brezina, 1996). */
public final class SmoothedAggregation {
  private final AmgOptions options;
  private final Precision precision;

  /** The first near-null vectors: as many as a node of the finest level has unknowns. */
  private final int translations;

  private final List<Hierarchy.Level> sizes = new ArrayList<>();
  private final List<Transfer> transfers = new ArrayList<>();
  private boolean[] lastCoupled = new boolean[0];

  private SmoothedAggregation(AmgOptions options, Precision precision, int translations) {
    this.translations = translations;
    this.precision = precision;
    this.options = options;
  }

  /**
   * Builds the levels, and changes none of its arguments. Collective.
   *
   * @param normalized a positive semidefinite matrix whose diagonal blocks are the identity
   * @param nearNull the vectors of least energy, such as the rigid motions with the translations
   *     first, each over the owned unknowns and in the normalized basis
   */
  public static Hierarchy build(
      SymmetricMatrix normalized,
      double[][] nearNull,
      Positions positions,
      AmgOptions options,
      Precision precision) {
    if (nearNull.length == 0) {
      throw new IllegalArgumentException("smoothed aggregation needs a near-null vector");
    }
    for (double[] vector : nearNull) {
      if (vector.length < normalized.map().ownedCount() * normalized.blockSize()) {
        throw new IllegalArgumentException("a near-null vector is shorter than the matrix");
      }
    }
    SmoothedAggregation builder =
        new SmoothedAggregation(
            options, precision, Math.min(nearNull.length, normalized.blockSize()));
    Operator cycle = builder.solverFor(normalized, nearNull, positions);
    return new Hierarchy(cycle, builder.sizes, builder.transfers, builder.lastCoupled);
  }

  /** Most nodes are in aggregates of two or more, so the recursion ends. */
  private Operator solverFor(SymmetricMatrix matrix, double[][] nearNull, Positions positions) {
    BlockMatrix rows = matrix.toBlockMatrix();
    StrengthGraph graph = StrengthGraph.of(rows, positions, options.strengthThreshold());
    Hierarchy.Level size = measure(rows, graph);
    sizes.add(size);
    if (size.unknowns() <= options.coarsestUnknowns()) {
      lastCoupled = graph.coupled();
      return new CoarsestSolver(rows, graph.coupled());
    }
    double[][] constants = Arrays.copyOf(nearNull, translations);
    Aggregates aggregates =
        Aggregates.of(graph, floating(matrix, constants), options.nodesPerRank());
    BlockMatrix filtered = LineFilter.apply(rows, graph, constants);
    CoarseLevel coarse = CoarseLevel.of(matrix, rows, filtered, aggregates, nearNull, precision);
    transfers.add(coarse.transfer());
    return new Cycle(
        options.relaxation().on(matrix, precision),
        coarse.transfer(),
        solverFor(coarse.matrix(), coarse.nearNull(), positions.of(aggregates)));
  }

  /** The owned nodes on which the matrix takes some translation to less than half its size. */
  private static BitSet floating(SymmetricMatrix matrix, double[][] constants) {
    int size = matrix.blockSize();
    double[] image = Storage.doubles((long) matrix.map().ownedCount() * size);
    BitSet floating = new BitSet();
    Kernels kernels = Kernels.get();
    for (double[] b : constants) {
      matrix.apply(WorkVector.of(b), WorkVector.of(image));
      for (int node = 0, at = 0; node < matrix.map().ownedCount(); node++, at += size) {
        if (4 * kernels.dot(image, at, image, at, size) < kernels.dot(b, at, b, at, size)) {
          floating.set(node);
        }
      }
    }
    return floating;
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
