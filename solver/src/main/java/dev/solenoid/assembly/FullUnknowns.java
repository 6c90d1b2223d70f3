package dev.solenoid.assembly;

import dev.solenoid.element.CellVelocities;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.problem.Spaces;

/**
 * A flow, or a residual, with the bubbles as unknowns of their own. A nonlinear problem needs that:
 * there a cell's bubbles do not follow from its facets by a linear solve.
 *
 * @param bubbles all those of each cell
 */
public record FullUnknowns(Spaces spaces, Unknowns kept, double[] bubbles)
    implements CellVelocities {
  public static FullUnknowns zeros(Spaces spaces) {
    return new FullUnknowns(
        spaces,
        Unknowns.zeros(spaces),
        Storage.doubles((long) spaces.mesh().cellCount() * spaces.layout().bubbles()));
  }

  public static FullUnknowns of(State state) {
    FullUnknowns full = zeros(state.spaces());
    State.of(state.spaces(), full.kept).add(state.unknowns());
    Layout layout = state.spaces().layout();
    int count = layout.solenoidalBubbles();
    for (int cell = 0; cell < state.spaces().mesh().cellCount(); cell++) {
      System.arraycopy(state.bubbles(), cell * count, full.bubbles, cell * layout.bubbles(), count);
    }
    return full;
  }

  /** A new one: this plus a multiple of another. */
  public FullUnknowns plus(double factor, FullUnknowns other) {
    return new FullUnknowns(
        spaces,
        new Unknowns(
            sum(kept.facets(), factor, other.kept.facets()),
            sum(kept.pressures(), factor, other.kept.pressures())),
        sum(bubbles, factor, other.bubbles));
  }

  private static double[] sum(double[] first, double factor, double[] second) {
    double[] sum = first.clone();
    Kernels.get().addScaled(factor, second, 0, sum, 0, sum.length - Storage.PADDING);
    return sum;
  }

  @Override
  public void gather(int cell, double[] velocity) {
    Layout layout = spaces.layout();
    kept.gatherFacets(spaces, cell, velocity);
    System.arraycopy(
        bubbles, cell * layout.bubbles(), velocity, layout.facetUnknowns(), layout.bubbles());
  }

  /** Adds a load on a cell's unknowns to its facets, and sets its bubbles. */
  public void scatter(int cell, double[] load) {
    Layout layout = spaces.layout();
    int size = layout.blockSize();
    for (int f = 0; f < layout.facets(); f++) {
      Kernels.get()
          .addScaled(
              1, load, f * size, kept.facets(), spaces.mesh().cellFacet(cell, f) * size, size);
    }
    System.arraycopy(
        load, layout.facetUnknowns(), bubbles, cell * layout.bubbles(), layout.bubbles());
  }
}
