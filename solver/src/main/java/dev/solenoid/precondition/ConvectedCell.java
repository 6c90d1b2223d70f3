package dev.solenoid.precondition;

import dev.solenoid.element.CellWind;
import dev.solenoid.element.CondensedCell;
import dev.solenoid.element.ConvectionMatrix;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.SmallInverse;
import dev.solenoid.problem.Spaces;

/**
 * A cell's matrix {@code K = A + N} of viscosity and Picard's convection, with the bubbles
 * eliminated: {@code K_ff - K_fb K_bb^-1 K_bf}. The bubbles have the basis that makes their block
 * of {@code A} the identity. An instance is a workspace for one thread.
 */
final class ConvectedCell {
  private final Spaces spaces;
  private final Layout layout;
  private final int facets;
  private final int bubbles;
  private final ConvectionMatrix form;
  private final Dense convection;
  private final Dense half;
  private final Dense eliminated;

  /** {@code K_fb'}. */
  final Dense left;

  /** {@code K_bf}. */
  final Dense right;

  /** {@code K_bb^-1}. */
  final Dense inverse;

  final Dense condensed;

  ConvectedCell(Spaces spaces) {
    this.spaces = spaces;
    layout = spaces.layout();
    facets = layout.facetUnknowns();
    bubbles = layout.bubbles();
    form = new ConvectionMatrix(spaces.reference(), spaces.mesh().curvature().shape());
    convection = Dense.zeros(layout.unknowns(), layout.unknowns());
    half = Dense.zeros(layout.unknowns(), bubbles);
    eliminated = Dense.zeros(bubbles, facets);
    left = Dense.zeros(bubbles, facets);
    right = Dense.zeros(bubbles, facets);
    inverse = Dense.zeros(bubbles, bubbles);
    condensed = Dense.zeros(facets, facets);
  }

  /** Takes up a cell, on which {@code viscous} is, and clears its fixed unknowns in both. */
  void update(int cell, CellWind wind, CondensedCell viscous, Dense bubbleBasis) {
    convection.clear();
    form.addTo(wind, 0, convection);
    for (int f = 0; f < layout.facets(); f++) {
      int facet = spaces.mesh().cellFacet(cell, f);
      if (spaces.isOpen(facet)) {
        // The form loses that much energy to a backflow, which no smoother could bear.
        form.addInflow(wind, f, 0.5, convection);
      }
      for (int i = 0; i < layout.blockSize(); i++) {
        if (spaces.isFixed(facet, i)) {
          fix(f * layout.blockSize() + i, viscous);
        }
      }
    }
    Dense own = viscous.bubbleRows().part(0, 0, bubbles, facets);
    half.setProduct(convection.part(0, facets, layout.unknowns(), bubbles), bubbleBasis);
    left.copyFrom(half.rowRange(0, facets).transposed());
    left.add(1, own);
    right.copyFrom(own);
    right.addProduct(1, bubbleBasis.transposed(), convection.part(facets, 0, bubbles, facets));
    inverse.setIdentity();
    inverse.addProduct(1, bubbleBasis.transposed(), half.rowRange(facets, bubbles));
    SmallInverse.invert(inverse);
    eliminated.setProduct(inverse, right);
    condensed.copyFrom(convection);
    condensed.add(1, viscous.velocityBlock());
    condensed.addProduct(1, own.transposed(), own);
    condensed.addProduct(-1, left.transposed(), eliminated);
  }

  private void fix(int unknown, CondensedCell viscous) {
    viscous.fix(unknown);
    for (int other = 0; other < layout.unknowns(); other++) {
      convection.set(unknown, other, 0);
      convection.set(other, unknown, 0);
    }
  }
}
