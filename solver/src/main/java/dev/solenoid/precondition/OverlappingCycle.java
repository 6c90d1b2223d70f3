package dev.solenoid.precondition;

import dev.solenoid.assembly.Discretisation;
import dev.solenoid.linalg.FloatOperator;
import dev.solenoid.linalg.Storage;
import dev.solenoid.multigrid.Transfer;

/**
 * The additive velocity cycle of the full system, in the basis of {@link FullPreconditioner}. A
 * cell's bubbles lie in the block of each of its free facets, so block Jacobi solves for them that
 * many times.
 */
final class OverlappingCycle implements FloatOperator {
  private final AuxiliarySpace.Correction correction;
  private final Transfer bubbleEmbedding;
  private final int facets;
  private final float[] overlap;
  private final float[] bubblePart;
  private final float[] coarseLoad;
  private final float[] coarse;

  OverlappingCycle(
      Discretisation discretisation,
      AuxiliarySpace.Correction correction,
      Transfer bubbleEmbedding) {
    this.correction = correction;
    this.bubbleEmbedding = bubbleEmbedding;
    int perCell = discretisation.layout().bubbles();
    int sides = discretisation.layout().facets();
    facets = discretisation.mesh().facets().ownedCount() * discretisation.layout().blockSize();
    int[] free = discretisation.freeFacets();
    overlap = new float[discretisation.mesh().cellCount() * perCell];
    for (int i = 0; i < overlap.length; i++) {
      for (int f = 0; f < sides; f++) {
        overlap[i] += free[i / perCell * sides + f] >= 0 ? 1 : 0;
      }
      overlap[i] = Math.max(1, overlap[i]);
    }
    bubblePart = Storage.floats(overlap.length);
    coarseLoad = bubbleEmbedding.newCoarseVector();
    coarse = bubbleEmbedding.newCoarseVector();
  }

  /**
   * The multiplicative cycle. A sweep ends with every cell's bubbles solved for, whatever the
   * correction did to them, and its facets go as in the condensed cycle.
   */
  static FloatOperator multiplicative(FloatOperator condensedCycle, int facets, int bubbles) {
    return (b, x) -> {
      condensedCycle.apply(b, x);
      System.arraycopy(b, facets, x, facets, bubbles);
    };
  }

  @Override
  public void apply(float[] b, float[] x) {
    System.arraycopy(b, facets, bubblePart, 0, overlap.length);
    correction.embedding().restrict(b, coarseLoad);
    bubbleEmbedding.restrict(bubblePart, coarse);
    for (int i = 0; i < coarse.length; i++) {
      coarseLoad[i] += coarse[i];
    }
    correction.solver().apply(coarseLoad, coarse);
    System.arraycopy(b, 0, x, 0, facets);
    correction.embedding().addProlonged(coarse, x);
    for (int i = 0; i < overlap.length; i++) {
      bubblePart[i] *= overlap[i];
    }
    bubbleEmbedding.addProlonged(coarse, bubblePart);
    System.arraycopy(bubblePart, 0, x, facets, overlap.length);
  }
}
