package dev.solenoid.assembly;

import dev.solenoid.element.CellVelocities;
import dev.solenoid.element.Layout;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * A velocity and a pressure: an iterate, the result of a solve, and the guess for the next. A
 * correction and a residual have the same shape. No method is collective.
 *
 * @param unknowns a flow's have the given values in place, and are without the hydrostatics
 * @param bubbles the first {@code perCell} of each cell; its others are zero
 * @param perCell a result has the solenoidal bubbles, which follow from its unknowns. The steps of
 *     a nonlinear solve need them all, as unknowns of their own.
 */
public record State(Spaces spaces, Unknowns unknowns, double[] bubbles, int perCell)
    implements CellVelocities {
  /** Zero, with the solenoidal bubbles. */
  public static State atRest(Spaces spaces) {
    return of(spaces, Unknowns.zeros(spaces));
  }

  /** A state whose solenoidal bubbles are yet to be found. */
  public static State of(Spaces spaces, Unknowns unknowns) {
    return of(spaces, unknowns, spaces.layout().solenoidalBubbles());
  }

  private static State of(Spaces spaces, Unknowns unknowns, int perCell) {
    return new State(
        spaces, unknowns, Storage.doubles((long) spaces.mesh().cellCount() * perCell), perCell);
  }

  /** Zero, with all bubbles. */
  public static State full(Spaces spaces) {
    return of(spaces, Unknowns.zeros(spaces), spaces.layout().bubbles());
  }

  /**
   * The moments that another order on the same cells has too, without any bubbles. The bases of all
   * orders start alike.
   */
  public State on(Spaces others) {
    Layout from = spaces.layout();
    Layout to = others.layout();
    Unknowns copy = Unknowns.zeros(others);
    for (int facet = 0; facet < spaces.mesh().facets().size(); facet++) {
      int source = facet * from.blockSize();
      int target = facet * to.blockSize();
      System.arraycopy(
          unknowns.facets(),
          source,
          copy.facets(),
          target,
          Math.min(from.normalModes(), to.normalModes()));
      for (int t = 0; t < from.tangents(); t++) {
        System.arraycopy(
            unknowns.facets(),
            source + from.tangential(t, 0),
            copy.facets(),
            target + to.tangential(t, 0),
            Math.min(from.tangentModes(), to.tangentModes()));
      }
    }
    for (int block = 0;
        block < Math.min(spaces.pressureBlocks(), others.pressureBlocks());
        block++) {
      System.arraycopy(
          unknowns.pressures(),
          block * from.pressureModes(),
          copy.pressures(),
          block * to.pressureModes(),
          Math.min(from.pressureModes(), to.pressureModes()));
    }
    return of(others, copy);
  }

  /** A copy with all bubbles. */
  public State toFull() {
    return full(spaces).add(1, this);
  }

  /** A copy without the bubbles that carry divergence. */
  public State solenoidal() {
    State copy = atRest(spaces);
    copy.add(1, unknowns);
    for (int cell = 0; cell < spaces.mesh().cellCount(); cell++) {
      System.arraycopy(bubbles, cell * perCell, copy.bubbles, cell * copy.perCell, copy.perCell);
    }
    return copy;
  }

  /** A new one with all bubbles: this plus a multiple of another. */
  public State plus(double factor, State other) {
    return toFull().add(factor, other);
  }

  @Override
  public void gather(int cell, double[] velocity) {
    Layout layout = spaces.layout();
    int size = layout.blockSize();
    for (int f = 0; f < layout.facets(); f++) {
      int facet = spaces.mesh().cellFacet(cell, f);
      System.arraycopy(unknowns.facets(), facet * size, velocity, f * size, size);
    }
    System.arraycopy(bubbles, cell * perCell, velocity, layout.facetUnknowns(), perCell);
    Arrays.fill(velocity, layout.facetUnknowns() + perCell, layout.unknowns(), 0);
  }

  /** Adds a load on a cell's unknowns to its facets, and sets its bubbles. */
  public void scatter(int cell, double[] load) {
    Layout layout = spaces.layout();
    int size = layout.blockSize();
    for (int f = 0; f < layout.facets(); f++) {
      int facet = spaces.mesh().cellFacet(cell, f);
      Kernels.get().addScaled(1, load, f * size, unknowns.facets(), facet * size, size);
    }
    setBubbles(cell, load);
  }

  /** Undoes {@link #gather}. */
  public void set(int cell, double[] velocity) {
    int size = spaces.layout().blockSize();
    for (int f = 0; f < spaces.layout().facets(); f++) {
      System.arraycopy(
          velocity, f * size, unknowns.facets(), spaces.mesh().cellFacet(cell, f) * size, size);
    }
    setBubbles(cell, velocity);
  }

  /** Takes a cell's bubbles from its velocity unknowns. */
  public void setBubbles(int cell, double[] velocity) {
    System.arraycopy(velocity, spaces.layout().facetUnknowns(), bubbles, cell * perCell, perCell);
  }

  /** Adds a multiple of one that has no more bubbles than this, and returns this. */
  public State add(double factor, State other) {
    add(factor, other.unknowns);
    if (perCell == other.perCell) {
      Kernels.get()
          .addScaled(factor, other.bubbles, 0, bubbles, 0, spaces.mesh().cellCount() * perCell);
      return this;
    }
    for (int cell = 0; cell < spaces.mesh().cellCount(); cell++) {
      for (int i = 0; i < other.perCell; i++) {
        bubbles[cell * perCell + i] += factor * other.bubbles[cell * other.perCell + i];
      }
    }
    return this;
  }

  /** Leaves the bubbles as they are. */
  public void add(double factor, Unknowns change) {
    int facets = spaces.mesh().facets().size() * spaces.layout().blockSize();
    int pressures = spaces.pressureBlocks() * spaces.layout().pressureModes();
    Kernels.get().addScaled(factor, change.facets(), 0, unknowns.facets(), 0, facets);
    Kernels.get().addScaled(factor, change.pressures(), 0, unknowns.pressures(), 0, pressures);
  }

  /** Zeros the velocity on some connected parts. */
  public void stop(IntPredicate parts) {
    int size = spaces.layout().blockSize();
    for (int facet = 0; facet < spaces.mesh().facets().size(); facet++) {
      if (parts.test(spaces.parts().ofFacet(facet))) {
        Arrays.fill(unknowns.facets(), facet * size, (facet + 1) * size, 0);
      }
    }
    clearBlocks(parts, bubbles, spaces.mesh().cellCount(), perCell);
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
