package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.FullSystem;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Panels;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.IndexMap;

/**
 * The preconditioner of the full system, whose smoothing blocks overlap: each is a facet with the
 * bubbles of its two cells.
 *
 * <p>A block's span is also that of the bubbles and of the facet's functions with their bubbles at
 * least energy. Those two sets are orthogonal in energy, so this class changes to that basis, where
 * a block solve is a solve on the condensed facet and one on the bubbles, and changes back.
 */
final class FullPreconditioner implements Operator, PressureCoupling {
  private final Precision precision;
  private final int facets;
  private final int bubbles;
  private final int pressures;
  private final FacetCoupling toBubbles;
  private final PressureCoupling toPressures;
  private final Panels bubbleGradient;
  private final Operator saddle;
  private final WorkVector facetPart;
  private final WorkVector bubblePart;
  private final WorkVector load;
  private final WorkVector result;

  /** Takes a velocity cycle in the orthogonal basis, on the facets followed by the bubbles. */
  FullPreconditioner(
      FullSystem system,
      PreconditionerOptions.Saddle form,
      Operator cycle,
      Operator schurInverse,
      Precision precision) {
    this.precision = precision;
    CondensedSystem condensed = system.condensed();
    IndexMap map = condensed.spaces().mesh().facets();
    facets = condensed.velocityUnknowns();
    bubbles = system.bubbleUnknowns();
    pressures = condensed.pressureUnknowns();
    toBubbles = new FacetCoupling(map, system.facetCoupling(), precision);
    toPressures = DivergenceCoupling.of(condensed, precision);
    bubbleGradient = system.pressureCoupling();
    facetPart = toBubbles.newVelocity();
    bubblePart = WorkVector.zeros(precision, bubbles);
    load = WorkVector.zeros(precision, system.unknowns());
    result = WorkVector.zeros(precision, system.unknowns());
    saddle = new SaddlePreconditioner(form, cycle, schurInverse, this, pressures, precision);
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    split(b, facets + pressures);
    toBubbles.subtractGradient(bubblePart, facetPart);
    join(load);
    load.copyFrom(1, b, facets, facets + bubbles, pressures);
    saddle.apply(load, result);
    facetPart.copyFrom(result, facets);
    bubblePart.copyFrom(-1, result, facets, 0, bubbles);
    toBubbles.addDivergence(facetPart, bubblePart);
    x.copyFrom(result, facets);
    x.copyFrom(1, result, facets + bubbles, facets, pressures);
    x.copyFrom(-1, bubblePart, 0, facets + pressures, bubbles);
  }

  @Override
  public int velocities() {
    return facets + bubbles;
  }

  @Override
  public WorkVector newVelocity() {
    return WorkVector.zeros(precision, velocities());
  }

  @Override
  public void addDivergence(WorkVector velocity, WorkVector defect) {
    split(velocity, facets);
    toPressures.addDivergence(facetPart, defect);
    bubbleGradient.addTransposedProduct(1, bubblePart, defect);
  }

  @Override
  public void subtractGradient(WorkVector pressure, WorkVector velocity) {
    split(velocity, facets);
    toPressures.subtractGradient(pressure, facetPart);
    bubbleGradient.addProduct(-1, pressure, bubblePart);
    join(velocity);
  }

  private void split(WorkVector vector, int firstBubble) {
    facetPart.copyFrom(vector, facets);
    bubblePart.copyFrom(1, vector, firstBubble, 0, bubbles);
  }

  private void join(WorkVector vector) {
    vector.copyFrom(facetPart, facets);
    vector.copyFrom(1, bubblePart, 0, facets, bubbles);
  }
}
