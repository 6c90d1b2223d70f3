package dev.solenoid.stokes;

import dev.solenoid.problem.Discretisation;
import java.util.Arrays;

/**
 * What each boundary side's own cell leaves of the momentum equation, on the facet's unknowns. It
 * is the work that the fluid does on the boundary for a unit of each, without the hydrostatics.
 */
final class Reactions {
  private final BoundarySides sides;
  private final int size;
  private final double[] blocks;

  Reactions(Discretisation discretisation) {
    sides = new BoundarySides(discretisation.mesh(), discretisation.problem().boundaries());
    size = discretisation.layout().blockSize();
    blocks = new double[sides.count() * size];
  }

  BoundarySides sides() {
    return sides;
  }

  void clear() {
    Arrays.fill(blocks, 0);
  }

  /** Takes a side's block from its cell's residual, where it starts at {@code at}. */
  void set(int side, double[] momentum, int at) {
    System.arraycopy(momentum, at, blocks, side * size, size);
  }

  double get(int side, int unknown) {
    return blocks[side * size + unknown];
  }
}
