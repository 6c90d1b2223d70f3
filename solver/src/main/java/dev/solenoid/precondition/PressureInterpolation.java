package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Precision;
import dev.solenoid.multigrid.Transfer;
import dev.solenoid.problem.Spaces;

/**
 * A matrix from a linear space, in the basis of a diffusion problem on it, to the system's pressure
 * unknowns.
 */
final class PressureInterpolation {
  final Transfer transfer;

  private final CondensedSystem system;
  private final NodalSpace space;
  private final BlockScaling scaling;
  private final Dense panel;

  /** A matrix of zeros. */
  PressureInterpolation(
      CondensedSystem system, NodalSpace space, ScalarDiffusion basis, Precision precision) {
    this.system = system;
    this.space = space;
    scaling = basis.scaling();
    transfer =
        new Transfer(
            precision,
            BlockPattern.ofTable(space.cellNodes(), space.perCell()),
            system.spaces().layout().pressureModes(),
            space.map(),
            1);
    panel = transfer.panels().newPanel();
  }

  /** Writes the space's own functions, and returns the matrix. */
  Transfer ofHats() {
    Spaces spaces = system.spaces();
    Dense hats = spaces.reference().barycentricModes();
    Dense constant = Dense.zeros(space.perCell(), hats.columns());
    constant.set(0, 0, 1);
    for (int cell = 0; cell < spaces.pressureBlocks(); cell++) {
      write(cell, cell < spaces.mesh().cellCount() ? hats : constant);
    }
    return transfer;
  }

  /** Writes a cell's row, from the first pressure modes of each corner's function. */
  void write(int cell, Dense shapes) {
    for (int corner = 0, slot = 0; corner < space.perCell(); corner++) {
      int node = space.node(cell, corner);
      if (node >= 0) {
        for (int mode = 0; mode < Math.min(panel.rows(), shapes.columns()); mode++) {
          panel.set(mode, slot, scaling.entry(node, 0, 0) * shapes.get(corner, mode));
        }
        slot++;
      }
    }
    transfer.panels().write(cell, 1 / system.pressureScale(cell), panel);
  }
}
