package dev.solenoid.multigrid;

import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Halo;
import java.util.stream.IntStream;

/**
 * Block Gauss-Seidel within a rank and damped Jacobi between ranks: the l1 smoother of Baker,
 * Falgout, Kolev and Yang (2011), on a matrix {@code I + L + L' + C} whose {@code C} couples to
 * ghosts.
 *
 * <p>A sweep reads only {@code L}, and that once. Each row adds its part of {@code L' x} to what is
 * pending for the earlier rows: they use it later in a backward sweep, and next time in a forward
 * one. The residual after a forward sweep is then known without another reading.
 *
 * <p>The rows before the first that another rank has to do with are swept while the ghosts travel.
 */
public final class L1Smoother implements Smoother {
  /** The entries of a vector that a backward sweep fetches at once; two such fit the cache. */
  private static final int WINDOW = 1 << 15;

  private final int rows;
  private final int size;
  private final int steps;
  private final Panels lower;
  private final Panels coupling;
  private final int[] cutRows;
  private final int innerRows;
  private final float[] damping;
  private final Halo halo;

  private final WorkVector x;
  private final WorkVector pending;

  /**
   * Takes {@code steps} sweeps in each direction; a {@code relaxation} of 1 is Gauss-Seidel itself.
   */
  public L1Smoother(SymmetricMatrix normalized, Precision precision, int steps, double relaxation) {
    rows = normalized.map().ownedCount();
    size = normalized.blockSize();
    this.steps = steps;
    lower = normalized.lower();
    coupling = normalized.coupling();
    cutRows = IntStream.range(0, rows).filter(row -> !coupling.isEmpty(row)).toArray();
    damping = L1Damping.of(normalized, relaxation);
    halo = new Halo(normalized.map(), size);

    innerRows = Math.min(cutRows.length == 0 ? rows : cutRows[0], normalized.map().firstShared());
    x = WorkVector.zeros(precision, (long) normalized.map().size() * size);
    pending = WorkVector.zeros(precision, (long) normalized.map().size() * size);
  }

  /** So many sweeps in each direction. */
  public static Factory sweeps(int steps) {
    return (matrix, precision) -> new L1Smoother(matrix, precision, steps, 1);
  }

  /** {@code rest} is {@code b - x - L x} after each sweep, and then the residual. */
  @Override
  public WorkVector forward(WorkVector b, WorkVector rest) {
    x.clear();
    pending.clear();
    for (int step = 0; step < steps; step++) {
      sweepForward(0, innerRows, b, rest);
      if (step > 0) {
        x.endUpdate(halo);
        addGhostsToPending();
      }
      sweepForward(innerRows, rows, b, rest);
      x.beginUpdate(halo);
    }
    x.endUpdate(halo);
    addGhostsToPending();
    rest.add(-1, pending, rows * size);
    return rest;
  }

  @Override
  public WorkVector iterate() {
    return x;
  }

  @Override
  public void backward(WorkVector b, WorkVector result) {
    backward(b, result, true);
  }

  /** With new ghosts for each sweep, or only for the first. Collective. */
  void backward(WorkVector b, WorkVector result, boolean renewGhosts) {
    x.beginUpdate(halo);
    pending.clear();
    for (int step = 0; step < steps; step++) {
      if (step == 0 || renewGhosts) {
        x.endUpdate(halo);
      }
      addGhostsToPending();
      sweepBackward(innerRows, rows, b, result);
      if (step + 1 < steps && renewGhosts) {
        x.beginUpdate(halo);
      }
      sweepBackward(0, innerRows, b, result);
    }
    result.copyFrom(x, rows * size);
  }

  private void sweepForward(int from, int to, WorkVector b, WorkVector rest) {
    for (int row = from; row < to; row++) {
      lower.relaxRow(row, false, damping[row], b, x, pending, rest);
    }
  }

  /** A row meets earlier rows that no later one has met, in an order that no processor foresees. */
  private void sweepBackward(int from, int to, WorkVector b, WorkVector rest) {
    int window = Math.max(1, WINDOW / size);
    for (int end = to; end > from; end -= window) {
      int start = Math.max(from, end - window);
      int ahead = Math.max(from, start - window);
      x.prefetch(ahead * size, start * size);
      pending.prefetch(ahead * size, start * size);
      for (int row = end - 1; row >= start; row--) {
        lower.relaxRow(row, true, damping[row], b, x, pending, rest);
      }
    }
  }

  /** A vector like the iterate, which is free between {@link #forward} and {@link #backward}. */
  WorkVector spare() {
    return pending;
  }

  private void addGhostsToPending() {
    for (int row : cutRows) {
      coupling.addRowProduct(row, 1, x, pending, row * size);
    }
  }
}
