package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The short-range part of the inverse Schur complement on cells where drag or mass outweighs the
 * viscosity. There {@code A} is near its block diagonal {@code D}, which is the identity in the
 * system's basis. So this is a forward and a backward sweep on {@code C + B D^-1 B'}, whose blocks
 * are cells. That matrix is not formed, and no rank talks to another.
 */
final class DragSchur implements Operator {
  private final Operator viscous;
  private final Panels divergence;
  private final int modes;
  private final int[] cells;

  /** For each of those cells, the root of its weight, and the inverse of its block. */
  private final double[] roots;

  private final Panels inverses;
  private final WorkVector velocity;
  private final WorkVector defects;
  private final WorkVector pressures;

  /**
   * Not collective.
   *
   * @param viscous serves the other cells
   * @param weights by cell; zero for those others
   */
  DragSchur(CondensedSystem system, Operator viscous, double[] weights, Precision precision) {
    this.viscous = viscous;
    Layout layout = system.spaces().layout();
    divergence = system.divergence();
    modes = layout.pressureModes();
    cells = IntStream.range(0, weights.length).filter(cell -> weights[cell] > 0).toArray();
    roots = Arrays.stream(cells).mapToDouble(cell -> Math.sqrt(weights[cell])).toArray();
    inverses = new Panels(precision, modes, modes, BlockPattern.diagonal(cells.length));
    velocity =
        WorkVector.zeros(
            precision, (long) system.spaces().mesh().facets().size() * layout.blockSize());
    defects = WorkVector.zeros(precision, (long) cells.length * modes);
    pressures = WorkVector.zeros(precision, (long) cells.length * modes);
    invertBlocks(system);
  }

  private void invertBlocks(CondensedSystem system) {
    Dense room = divergence.newPanel();
    Dense block = Dense.zeros(modes, modes);
    Dense inverse = Dense.zeros(modes, modes);
    Cholesky cholesky = new Cholesky();
    for (int i = 0; i < cells.length; i++) {
      Dense rows = divergence.read(cells[i], room);
      for (int k = 0; k < modes * modes; k++) {
        double product =
            Kernels.get()
                .dot(
                    rows.data(),
                    rows.index(k / modes, 0),
                    rows.data(),
                    rows.index(k % modes, 0),
                    rows.columns());
        block.set(
            k / modes, k % modes, product - system.pressureEntry(cells[i], k / modes, k % modes));
      }
      // Nothing decides the mean pressure of a cell whose facets are all given.
      block.set(0, 0, block.get(0, 0) > 0 ? block.get(0, 0) : 1);
      inverse.setIdentity();
      cholesky.eliminate(block, inverse);
      cholesky.solveUpper(block, inverse);
      inverses.write(i, inverse);
    }
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    viscous.apply(b, x);
    pressures.clear();
    velocity.clear();
    for (int i = 0; i < cells.length; i++) {
      defects.copyFrom(roots[i], b, cells[i] * modes, i * modes, modes);
      relax(i);
    }
    // On the way back, a cell's defect is only what the later cells have added.
    defects.clear();
    velocity.clear();
    for (int i = cells.length - 1; i >= 0; i--) {
      relax(i);
      x.copyFrom(roots[i], pressures, i * modes, cells[i] * modes, modes);
    }
  }

  private void relax(int i) {
    divergence.addRowProduct(cells[i], -1, velocity, defects, i * modes);
    inverses.addRowProduct(i, 1, defects, pressures, i * modes);
    divergence.addTransposedRowProduct(cells[i], 1, pressures, i * modes, velocity);
  }
}
