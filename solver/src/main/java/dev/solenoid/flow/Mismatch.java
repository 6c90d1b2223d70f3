package dev.solenoid.flow;

import dev.solenoid.element.CellForm;
import dev.solenoid.problem.Physics;
import java.util.Arrays;

/**
 * What each of a rank's cells has of {@link dev.solenoid.element.ViscousTerm#mismatch}. The
 * residual finds it on its way, since forming the cells' strains again would cost ten times as
 * much. Nothing here is collective.
 */
public final class Mismatch {
  /**
   * Across a sliver, the velocity's own strain has no bound, though the flow and its stress are
   * sound. So no cell's error counts for more than so many times its dissipation.
   */
  private static final double MOST = 2;

  private final double[] energies;
  private final double[] dissipations;

  /** By cell and facet. Empty without drag and inertia, which alone make a slip cost anything. */
  private final double[] slips;

  private final double[] ofCell;

  Mismatch(Physics physics) {
    int cells = physics.spaces().mesh().cellCount();
    boolean slipsCost = !physics.porous().isNone() || physics.nonlinearity().density() > 0;
    energies = new double[cells];
    dissipations = new double[cells];
    ofCell = new double[physics.spaces().layout().facets()];
    slips = new double[slipsCost ? cells * ofCell.length : 0];
  }

  /** Takes the velocity in the cell that a form is on. */
  void set(int cell, CellForm form, double[] velocity, double dissipation) {
    dissipations[cell] = dissipation;
    energies[cell] =
        Math.min(MOST * dissipation, form.mismatch(velocity, hasSlips() ? ofCell : null));
    if (hasSlips()) {
      System.arraycopy(ofCell, 0, slips, cell * ofCell.length, ofCell.length);
    }
  }

  /** For a cell at rest. */
  public void clear(int cell) {
    energies[cell] = 0;
    dissipations[cell] = 0;
    if (hasSlips()) {
      Arrays.fill(slips, cell * ofCell.length, (cell + 1) * ofCell.length, 0);
    }
  }

  public double energy(int cell) {
    return energies[cell];
  }

  public double dissipation(int cell) {
    return dissipations[cell];
  }

  public boolean hasSlips() {
    return slips.length > 0;
  }

  public double slip(int cell, int facet) {
    return slips[cell * ofCell.length + facet];
  }
}
