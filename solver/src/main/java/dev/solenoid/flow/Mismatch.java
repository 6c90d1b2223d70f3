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
  private final double[] energies;

  /** By cell and facet. Empty without drag and inertia, which alone make a slip cost anything. */
  private final double[] slips;

  private final double[] ofCell;

  Mismatch(Physics physics) {
    int cells = physics.spaces().mesh().cellCount();
    boolean slipsCost = !physics.porous().isNone() || physics.nonlinearity().density() > 0;
    energies = new double[cells];
    ofCell = new double[physics.spaces().layout().facets()];
    slips = new double[slipsCost ? cells * ofCell.length : 0];
  }

  /** Takes the velocity in the cell that a form is on. */
  void set(int cell, CellForm form, double[] velocity) {
    energies[cell] = form.mismatch(velocity, hasSlips() ? ofCell : null);
    if (hasSlips()) {
      System.arraycopy(ofCell, 0, slips, cell * ofCell.length, ofCell.length);
    }
  }

  /** For a cell at rest. */
  public void clear(int cell) {
    energies[cell] = 0;
    if (hasSlips()) {
      Arrays.fill(slips, cell * ofCell.length, (cell + 1) * ofCell.length, 0);
    }
  }

  public double energy(int cell) {
    return energies[cell];
  }

  public boolean hasSlips() {
    return slips.length > 0;
  }

  public double slip(int cell, int facet) {
    return slips[cell * ofCell.length + facet];
  }
}
