package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.FullSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.linalg.FloatOperator;
import dev.solenoid.linalg.FloatPanels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.precondition.PreconditionerOptions.Saddle;
import java.util.Arrays;

/**
 * The preconditioner of the full system, whose smoothing blocks overlap: each is a facet with the
 * bubbles of its two cells.
 *
 * <p>A block's span is also that of the bubbles and of the facet's functions with their bubbles at
 * least energy. Those two sets are orthogonal in energy, so this class changes to that basis, where
 * a block solve is a solve on the condensed facet and one on the bubbles, and changes back.
 */
final class FullPreconditioner implements FloatOperator, PressureCoupling {
  private final int facets;
  private final int bubbles;
  private final int pressures;
  private final FacetCoupling toBubbles;
  private final FacetCoupling toPressures;
  private final FloatPanels bubbleDivergence;
  private final FloatPanels bubbleGradient;
  private final FloatOperator saddle;
  private final float[] facetPart;
  private final float[] bubblePart;
  private final float[] load;
  private final float[] result;
  private final float[] sum;

  /** Takes a velocity cycle in the orthogonal basis, on the facets followed by the bubbles. */
  FullPreconditioner(
      FullSystem system, Saddle form, FloatOperator cycle, FloatOperator schurInverse) {
    CondensedSystem condensed = system.condensed();
    DistributedMesh mesh = condensed.discretisation().mesh();
    facets = condensed.velocityUnknowns();
    bubbles = system.bubbleUnknowns();
    pressures = condensed.pressureUnknowns();
    toBubbles = new FacetCoupling(mesh, system.facetCoupling());
    toPressures = new FacetCoupling(mesh, condensed.gradient());
    bubbleDivergence = FloatPanels.of(system.pressureCoupling());
    bubbleGradient = FloatPanels.transposeOf(system.pressureCoupling(), mesh.cellCount());
    facetPart = toBubbles.newVelocity();
    bubblePart = Storage.floats(bubbles);
    load = Storage.floats(system.unknowns());
    result = Storage.floats(system.unknowns());
    sum = Storage.floats(Math.max(bubbleGradient.height(), bubbleDivergence.height()));
    saddle = new SaddlePreconditioner(form, cycle, schurInverse, this, pressures);
  }

  @Override
  public void apply(float[] b, float[] x) {
    split(b, facets + pressures);
    toBubbles.subtractGradient(bubblePart, facetPart);
    join(load);
    System.arraycopy(b, facets, load, facets + bubbles, pressures);
    saddle.apply(load, result);
    System.arraycopy(result, 0, facetPart, 0, facets);
    Arrays.fill(bubblePart, 0);
    toBubbles.addDivergence(facetPart, bubblePart);
    System.arraycopy(result, 0, x, 0, facets);
    System.arraycopy(result, facets + bubbles, x, facets, pressures);
    for (int i = 0; i < bubbles; i++) {
      x[facets + pressures + i] = result[facets + i] - bubblePart[i];
    }
  }

  @Override
  public int velocities() {
    return facets + bubbles;
  }

  @Override
  public float[] newVelocity() {
    return Storage.floats(velocities());
  }

  @Override
  public void addDivergence(float[] velocity, float[] defect) {
    split(velocity, facets);
    toPressures.addDivergence(facetPart, defect);
    bubbleDivergence.multiply(1, bubblePart, 1, defect, sum);
  }

  @Override
  public void subtractGradient(float[] pressure, float[] velocity) {
    split(velocity, facets);
    toPressures.subtractGradient(pressure, facetPart);
    bubbleGradient.multiply(-1, pressure, 1, bubblePart, sum);
    join(velocity);
  }

  private void split(float[] vector, int firstBubble) {
    System.arraycopy(vector, 0, facetPart, 0, facets);
    System.arraycopy(vector, firstBubble, bubblePart, 0, bubbles);
  }

  private void join(float[] vector) {
    System.arraycopy(facetPart, 0, vector, 0, facets);
    System.arraycopy(bubblePart, 0, vector, facets, bubbles);
  }
}
