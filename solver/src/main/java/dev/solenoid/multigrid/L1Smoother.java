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
 */
public final class L1Smoother implements Smoother {
  private final int rows;
  private final int size;
  private final int steps;
  private final Panels lower;
  private final Panels coupling;
  private final int[] cutRows;
  private final float[] damping;
  private final Halo halo;

  private final WorkVector x;
  private final WorkVector pending;

  /** Takes {@code steps} sweeps in each direction. */
  public L1Smoother(SymmetricMatrix normalized, Precision precision, int steps) {
    rows = normalized.map().ownedCount();
    size = normalized.blockSize();
    this.steps = steps;
    lower = normalized.lower();
    coupling = normalized.coupling();
    cutRows = IntStream.range(0, rows).filter(row -> !coupling.isEmpty(row)).toArray();
    damping = L1Damping.of(normalized);
    halo = new Halo(normalized.map(), size);

    x = WorkVector.zeros(precision, (long) normalized.map().size() * size);
    pending = WorkVector.zeros(precision, (long) normalized.map().size() * size);
  }

  /** So many sweeps in each direction. */
  public static Factory sweeps(int steps) {
    return (matrix, precision) -> new L1Smoother(matrix, precision, steps);
  }

  /** {@code rest} is {@code b - x - L x} after each sweep, and then the residual. */
  @Override
  public WorkVector forward(WorkVector b, WorkVector rest) {
    x.clear();
    pending.clear();
    for (int step = 0; step < steps; step++) {
      for (int row = 0; row < rows; row++) {
        lower.relaxRow(row, false, damping[row], b, x, pending, rest);
      }

      x.updateGhosts(halo);
      addGhostsToPending();
    }
    rest.add(-1, pending, rows * size);
    return rest;
  }

  @Override
  public WorkVector iterate() {
    return x;
  }

  @Override
  public void backward(WorkVector b, WorkVector result) {
    pending.clear();
    for (int step = 0; step < steps; step++) {
      x.updateGhosts(halo);

      addGhostsToPending();
      for (int row = rows - 1; row >= 0; row--) {
        lower.relaxRow(row, true, damping[row], b, x, pending, result);
      }
    }
    result.copyFrom(x, rows * size);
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
