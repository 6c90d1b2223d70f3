package dev.solenoid.element;

import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import java.util.Arrays;

/**
 * A cell's saddle point matrix and load with the bubbles eliminated. An instance is a workspace for
 * one thread.
 */
public final class CondensedCell {
  private final Element element;
  private final Layout layout;
  private final Cholesky cholesky = new Cholesky();
  private final Dense viscous;
  private final Dense bubbleMatrix;

  private final Dense bubbleRows;

  /** Rows and columns: facet unknowns, pressures. The last row is the load. */
  private final Dense system;

  public CondensedCell(Element element) {
    this.element = element;
    layout = element.layout();
    int kept = layout.facetUnknowns() + layout.pressureModes() + 1;
    viscous = Dense.zeros(layout.unknowns(), layout.unknowns());
    bubbleMatrix = Dense.zeros(layout.bubbles(), layout.bubbles());
    bubbleRows = Dense.zeros(layout.bubbles(), kept);
    system = Dense.zeros(kept, kept);
  }

  /** Condenses the element's current cell, with a load on its velocity unknowns. */
  public void update(double[] load) {
    int facets = layout.facetUnknowns();
    int bubbles = layout.bubbles();
    int last = system.rows() - 1;
    element.viscousMatrix(viscous);
    system.rowRange(facets, layout.pressureModes() + 1).clear();
    velocityBlock().copyFrom(viscous);
    for (int f = 0; f < layout.facets(); f++) {
      system.set(facets, f * layout.blockSize(), element.fluxEntry(f));
    }
    System.arraycopy(load, 0, system.data(), system.index(last, 0), facets);
    if (bubbles > 0) {
      bubbleMatrix.copyFrom(viscous.part(facets, facets, bubbles, bubbles).transposed());
      bubbleRows.clear();
      bubbleRows.part(0, 0, bubbles, facets).copyFrom(viscous.rowRange(facets, bubbles));
      for (int mode = 1; mode < layout.pressureModes(); mode++) {
        bubbleRows.set(
            layout.solenoidalBubbles() + mode - 1, facets + mode, element.carrierEntry());
      }
      bubbleRows.part(0, last, bubbles, 1).copyFrom(Dense.packed(load, facets, bubbles, 1));
      if (cholesky.eliminate(bubbleMatrix, bubbleRows) > 0) {
        throw DegenerateCell.fault(element.geometry());
      }
      system.addLowerProduct(-1, bubbleRows, bubbleRows);
    }
    system.mirrorLower();
  }

  /** Moves a facet unknown with a known value to the load, and clears its row and column. */
  public void fix(int unknown, double value) {
    int last = system.rows() - 1;
    for (int other = 0; other < last; other++) {
      system.add(last, other, -value * system.get(unknown, other));
      system.set(unknown, other, 0);
      system.set(other, unknown, 0);
    }
    system.set(last, unknown, 0);
    for (int bubble = 0; bubble < bubbleRows.rows(); bubble++) {
      bubbleRows.add(bubble, last, -value * bubbleRows.get(bubble, unknown));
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

  public double facetLoad(int unknown) {
    return system.get(system.rows() - 1, unknown);
  }

  public double pressureLoad(int mode) {
    return facetLoad(layout.facetUnknowns() + mode);
  }

  /**
   * The bubbles' entries for the facet unknowns and the pressures, then their load, in the basis
   * that makes their own block the identity.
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
