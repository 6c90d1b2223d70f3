package dev.solenoid.assembly;

import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A velocity and a pressure: the result of a solve, and the guess for the next.
 *
 * @param unknowns with the given values in place, and without the {@link Hydrostatics}
 * @param bubbles the solenoidal bubbles of each cell, which follow from the unknowns
 */
public record State(Spaces spaces, Unknowns unknowns, double[] bubbles) {
  public static State atRest(Spaces spaces) {
    return of(spaces, Unknowns.zeros(spaces));
  }

  /** A state whose bubbles are yet to be found. */
  public static State of(Spaces spaces, Unknowns unknowns) {
    return new State(
        spaces,
        unknowns,
        new double[spaces.mesh().cellCount() * spaces.layout().solenoidalBubbles()]);
  }

  /** Writes a cell's velocity unknowns. */
  public void gather(int cell, double[] velocity) {
    Layout layout = spaces.layout();
    unknowns.gatherFacets(spaces, cell, velocity);
    int count = layout.solenoidalBubbles();
    System.arraycopy(bubbles, cell * count, velocity, layout.facetUnknowns(), count);
    Arrays.fill(velocity, layout.facetUnknowns() + count, layout.unknowns(), 0);
  }

  public void add(Unknowns change) {
    Layout layout = spaces.layout();
    Kernels.get()
        .addScaled(
            1,
            change.facets(),
            0,
            unknowns.facets(),
            0,
            spaces.mesh().facets().size() * layout.blockSize());
    Kernels.get()
        .addScaled(
            1,
            change.pressures(),
            0,
            unknowns.pressures(),
            0,
            spaces.pressureBlocks() * layout.pressureModes());
  }

  /** Zeros the velocity on some connected parts. */
  public void stop(IntPredicate parts) {
    int size = spaces.layout().blockSize();
    for (int facet = 0; facet < spaces.mesh().facets().size(); facet++) {
      if (parts.test(spaces.parts().ofFacet(facet))) {
        Arrays.fill(unknowns.facets(), facet * size, (facet + 1) * size, 0);
      }
    }
    clearBlocks(parts, bubbles, spaces.mesh().cellCount(), spaces.layout().solenoidalBubbles());
  }

  /** Zeros the velocity and the pressure on some connected parts. */
  public void clear(IntPredicate parts) {
    stop(parts);
    clearBlocks(
        parts, unknowns.pressures(), spaces.pressureBlocks(), spaces.layout().pressureModes());
  }

  private void clearBlocks(IntPredicate parts, double[] values, int blocks, int size) {
    for (int block = 0; block < blocks; block++) {
      if (parts.test(spaces.partOfPressure(block))) {
        Arrays.fill(values, block * size, (block + 1) * size, 0);
      }
    }
  }
}
