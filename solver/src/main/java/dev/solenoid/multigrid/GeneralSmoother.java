package dev.solenoid.multigrid;

import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.GeneralMatrix;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.SmallInverse;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Halo;
import java.util.List;

/**
 * The {@link L1Smoother}'s sweeps for a matrix that is not symmetric, and between them the exact
 * solves of some {@link GeneralPatch}es. One direction of the sweeps runs more with the wind than
 * the other, so every level takes both.
 */
public final class GeneralSmoother implements Smoother {
  /**
   * Added to the diagonal, which has size one but may be singular where a space has spare
   * functions.
   */
  private static final double SHIFT = 1e-3;

  private final Panels rows;
  private final int size;
  private final int steps;
  private final boolean turnsBack;
  private final GeneralMatrix matrix;
  private final Panels inverses;
  private final List<GeneralPatch> patches;
  private final Halo halo;
  private final WorkVector x;
  private final WorkVector residual;

  /** Takes {@code steps} sweeps in each direction. A patch's ghost rows are left out. */
  public GeneralSmoother(
      GeneralMatrix matrix, List<Patch> clusters, Precision precision, int steps) {
    this(matrix, clusters, precision, steps, true);
  }

  /** The same, or without turning back if the rows are stored in the order of the wind. */
  public GeneralSmoother(
      GeneralMatrix matrix,
      List<Patch> clusters,
      Precision precision,
      int steps,
      boolean turnsBack) {
    this.turnsBack = turnsBack;
    this.matrix = matrix;
    this.steps = steps;
    rows = matrix.rows();
    size = matrix.blockSize();
    inverses = new Panels(precision, size, size, BlockPattern.ofTable(new int[rows.rows()], 1));
    invertDiagonal();
    patches = clusters.stream().map(patch -> new GeneralPatch(matrix, patch, precision)).toList();
    halo = new Halo(matrix.map(), size);
    x = WorkVector.zeros(precision, (long) matrix.map().size() * size);
    residual = WorkVector.zeros(precision, size);
  }

  private void invertDiagonal() {
    L1Damping norms = new L1Damping(size);
    BlockPattern pattern = rows.pattern();
    Dense room = rows.newPanel();
    Dense inverse = Dense.zeros(size, size);
    Dense coupling = Dense.zeros(size, size);
    for (int row = 0; row < rows.rows(); row++) {
      if (rows.isEmpty(row)) {
        continue;
      }
      Dense panel = rows.read(row, room);
      int first = pattern.rowStart()[row];
      inverse.copyFrom(
          panel.part(0, (pattern.find(row, matrix.order()[row]) - first) * size, size, size));
      for (int i = 0; i < size; i++) {
        inverse.add(i, i, inverse.get(i, i) == 0 ? 0 : SHIFT);
      }
      SmallInverse.invert(inverse);
      double offRank = 0;
      for (int slot = 0; slot < pattern.length(row); slot++) {
        if (pattern.column()[first + slot] >= rows.rows()) {
          coupling.setProduct(inverse, panel.part(0, slot * size, size, size));
          offRank += norms.upperBound(coupling);
        }
      }
      inverses.write(row, L1Damping.factor(offRank, 1), inverse);
    }
  }

  @Override
  public WorkVector forward(WorkVector b, WorkVector rest) {
    x.clear();
    for (int step = 0; step < steps; step++) {
      for (int row = 0; row < rows.rows(); row++) {
        relax(row, b);
      }
      x.updateGhosts(halo);
    }
    for (int k = 0; k < patches.size(); k++) {
      patches.get(k).relax(b, x);
    }
    x.updateGhosts(halo);
    rest.copyFrom(b, rows.rows() * size);
    matrix.addProduct(-1, x, rest);
    return rest;
  }

  @Override
  public WorkVector iterate() {
    return x;
  }

  @Override
  public void backward(WorkVector b, WorkVector result) {
    x.updateGhosts(halo);
    for (int k = patches.size() - 1; k >= 0; k--) {
      patches.get(k).relax(b, x);
    }
    for (int step = 0; step < steps; step++) {
      x.updateGhosts(halo);
      for (int k = 0; k < rows.rows(); k++) {
        relax(turnsBack ? rows.rows() - 1 - k : k, b);
      }
    }
    result.copyFrom(x, rows.rows() * size);
  }

  private void relax(int row, WorkVector b) {
    int at = matrix.order()[row] * size;
    residual.copyFrom(1, b, at, 0, size);
    rows.addRowProduct(row, -1, x, residual, 0);
    inverses.addRowProduct(row, 1, residual, x, at);
  }
}
