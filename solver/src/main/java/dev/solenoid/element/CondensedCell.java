package dev.solenoid.element;

import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import java.util.Arrays;

/**
 * A cell's saddle point matrix with the bubbles eliminated (Kogler, Lederer and Schöberl, section
 * 4.2): {@code K - X'X}, where {@code K} joins the facet unknowns and pressures, {@code X = U'^-1
 * K_b} has the bubbles' rows {@code K_b}, and {@code U'U} is their own block. An instance is a
 * workspace for one thread.
 */
public final class CondensedCell {
  /**
   * The bubbles lower a flat cell's diagonal by about its flatness squared. Below this factor, the
   * digits that cancel would cost the solve a second round.
   */
  private static final double CANCELLATION = 1e-6;

  private final CellForm form;
  private final Element element;
  private final Layout layout;
  private final Cholesky cholesky = new Cholesky();
  private final Dense viscous;
  private final Dense bubbleMatrix;

  private final Dense bubbleRows;

  /** Minus the bubbles' rows of {@code H}. */
  private final Dense extension;

  private final double[] velocity;
  private final double[] force;

  /** Rows and columns: facet unknowns, pressures. */
  private final Dense system;

  public CondensedCell(CellForm form) {
    this.form = form;
    element = form.element();
    layout = element.layout();
    int kept = layout.facetUnknowns() + layout.pressureModes();
    viscous = Dense.zeros(layout.unknowns(), layout.unknowns());
    bubbleMatrix = Dense.zeros(layout.bubbles(), layout.bubbles());
    bubbleRows = Dense.zeros(layout.bubbles(), kept);
    extension = Dense.zeros(layout.bubbles(), layout.facetUnknowns());
    velocity = Storage.doubles(layout.unknowns());
    force = Storage.doubles(layout.unknowns());
    system = Dense.zeros(kept, kept);
  }

  /** Condenses the form's current cell. */
  public void update() {
    int facets = layout.facetUnknowns();
    int bubbles = layout.bubbles();

    form.matrix(viscous);
    system.rowRange(facets, layout.pressureModes()).clear();
    velocityBlock().copyFrom(viscous);
    for (int f = 0; f < layout.facets(); f++) {
      system.set(facets, f * layout.blockSize(), element.fluxEntry(f));
    }

    if (bubbles > 0) {
      bubbleMatrix.copyFrom(viscous.part(facets, facets, bubbles, bubbles).transposed());
      bubbleRows.clear();
      bubbleRows.part(0, 0, bubbles, facets).copyFrom(viscous.rowRange(facets, bubbles));
      for (int mode = 1; mode < layout.pressureModes(); mode++) {
        bubbleRows.set(
            layout.solenoidalBubbles() + mode - 1, facets + mode, element.carrierEntry());
      }

      if (cholesky.eliminate(bubbleMatrix, bubbleRows) > 0) {
        throw DegenerateCell.fault(element.geometry());
      }
      system.addLowerProduct(-1, bubbleRows, bubbleRows);
      if (hasCancelled()) {
        condenseByProducts();
      }
    }
    system.mirrorLower();
  }

  private boolean hasCancelled() {
    for (int i = 0; i < layout.facetUnknowns(); i++) {
      if (system.get(i, i) < CANCELLATION * viscous.get(i, i)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Forms the velocity block again as {@code H' (A H)}. Column {@code j} of {@code H} is facet
   * unknown {@code j} with the bubbles of least energy, so an error in those enters only squared,
   * and the form's product has no large terms to cancel.
   */
  private void condenseByProducts() {
    int facets = layout.facetUnknowns();
    int bubbles = layout.bubbles();
    extension.copyFrom(bubbleRows.part(0, 0, bubbles, facets));
    cholesky.solveUpper(bubbleMatrix, extension);
    for (int j = 0; j < facets; j++) {
      Arrays.fill(velocity, 0);
      Arrays.fill(force, 0);
      velocity[j] = -1;
      for (int bubble = 0; bubble < bubbles; bubble++) {
        velocity[facets + bubble] = extension.get(bubble, j);
      }
      form.subtractProduct(velocity, force);
      for (int i = 0; i < layout.unknowns(); i++) {
        viscous.set(i, j, force[i]);
      }
    }
    Dense block = viscous.part(0, 0, facets, facets);
    block.addProduct(-1, extension.transposed(), viscous.part(facets, 0, bubbles, facets));
    // A term's product need not be symmetric.
    for (int i = 0; i < facets; i++) {
      for (int j = 0; j <= i; j++) {
        system.set(i, j, (block.get(i, j) + block.get(j, i)) / 2);
      }
    }
  }

  /** Clears the row and the column of a facet unknown whose value is given. */
  public void fix(int unknown) {
    for (int other = 0; other < system.rows(); other++) {
      system.set(unknown, other, 0);
      system.set(other, unknown, 0);
    }
    for (int bubble = 0; bubble < bubbleRows.rows(); bubble++) {
      bubbleRows.set(bubble, unknown, 0);
    }
  }

  public Dense velocityBlock() {
    return system.part(0, 0, layout.facetUnknowns(), layout.facetUnknowns());
  }

  /** The pressure rows' entries for the facet unknowns. */
  public Dense divergenceBlock() {
    return system.part(layout.facetUnknowns(), 0, layout.pressureModes(), layout.facetUnknowns());
  }

  /** What the bubbles leave between the pressures; it is negative semidefinite. */
  public Dense pressureBlock() {
    int first = layout.facetUnknowns();
    return system.part(first, first, layout.pressureModes(), layout.pressureModes());
  }

  /**
   * The bubbles' entries for the facet unknowns and the pressures, in the basis that makes their
   * own block the identity.
   */
  public Dense bubbleRows() {
    return bubbleRows;
  }

  /** The upper triangle that takes bubble coefficients to that basis. */
  public Dense bubbleFactor() {
    for (int row = 1; row < bubbleMatrix.rows(); row++) {
      Arrays.fill(bubbleMatrix.data(), bubbleMatrix.index(row, 0), bubbleMatrix.index(row, row), 0);
    }
    return bubbleMatrix;
  }
}
