package dev.solenoid.element;

import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import java.util.Arrays;

/**
 * A cell's saddle point matrix with the bubbles eliminated (Kogler, Lederer and Schöberl, section
 * 4.2): {@code K - X'X}, where {@code K} joins the facet unknowns and pressures, {@code X = U'^-1
 * K_b} has the bubbles' rows {@code K_b}, and {@code U'U} is their own block. An instance is a
 * workspace for one thread.
 */
public final class CondensedCell {
  private final CellForm form;
  private final Element element;
  private final Layout layout;
  private final Cholesky cholesky = new Cholesky();
  private final Dense viscous;
  private final Dense bubbleMatrix;

  private final Dense bubbleRows;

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
    }
    system.mirrorLower();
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
