package dev.solenoid.precondition;

import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.multigrid.Transfer;
import dev.solenoid.problem.Spaces;

/**
 * The additive velocity cycle of the full system, in the basis of {@link FullPreconditioner}. A
 * cell's bubbles lie in the block of each of its free facets, so block Jacobi solves for them that
 * many times.
 */
final class OverlappingCycle implements Operator {
  private final AuxiliarySpace.Correction correction;
  private final Transfer bubbleEmbedding;
  private final int facets;
  private final float[] overlap;
  private final WorkVector bubblePart;
  private final WorkVector coarseLoad;
  private final WorkVector coarse;
  private final int coarseUnknowns;

  OverlappingCycle(
      Spaces spaces,
      AuxiliarySpace.Correction correction,
      Transfer bubbleEmbedding,
      Precision precision) {
    this.correction = correction;
    this.bubbleEmbedding = bubbleEmbedding;
    int perCell = spaces.layout().bubbles();
    int sides = spaces.layout().facets();
    facets = spaces.mesh().facets().ownedCount() * spaces.layout().blockSize();
    int[] free = spaces.freeFacets();
    overlap = new float[spaces.mesh().cellCount() * perCell];
    for (int i = 0; i < overlap.length; i++) {
      for (int f = 0; f < sides; f++) {
        overlap[i] += free[i / perCell * sides + f] >= 0 ? 1 : 0;
      }
      overlap[i] = Math.max(1, overlap[i]);
    }
    bubblePart = WorkVector.zeros(precision, overlap.length);
    coarseUnknowns = bubbleEmbedding.coarseUnknowns();
    coarseLoad = bubbleEmbedding.newCoarseVector();
    coarse = bubbleEmbedding.newCoarseVector();
  }

  /**
   * The multiplicative cycle. A sweep ends with every cell's bubbles solved for, whatever the
   * correction did to them, and its facets go as in the condensed cycle.
   */
  static Operator multiplicative(Operator condensedCycle, int facets, int bubbles) {
    return (b, x) -> {
      condensedCycle.apply(b, x);
      x.copyFrom(1, b, facets, facets, bubbles);
    };
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    bubblePart.copyFrom(1, b, facets, 0, overlap.length);
    correction.embedding().restrict(b, coarseLoad);
    bubbleEmbedding.restrict(bubblePart, coarse);
    coarseLoad.add(1, coarse, coarseUnknowns);
    correction.solver().apply(coarseLoad, coarse);
    x.copyFrom(b, facets);
    correction.embedding().addProlonged(coarse, x);
    for (int i = 0; i < overlap.length; i++) {
      bubblePart.set(i, overlap[i] * bubblePart.get(i));
    }
    bubbleEmbedding.addProlonged(coarse, bubblePart);
    x.copyFrom(1, bubblePart, 0, facets, overlap.length);
  }
}
