package dev.solenoid.flow;

import dev.solenoid.field.BoundarySides;
import dev.solenoid.problem.Discretisation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What each boundary side's own cell leaves of the momentum equation, on the facet's unknowns. It
 * is the work that the fluid does on the boundary for a unit of each, without the hydrostatics.
 */
public final class Reactions {
  private final BoundarySides sides;
  private final int size;

  /**
   * Null for a side whose cell is idle, as most are while the first iterations hold their memory.
   */
  private final double[] @Nullable [] blocks;

  /** The share of the blocks that is momentum on its way out. Null without inertia. */
  private final double[] @Nullable [] convected;

  Reactions(Discretisation discretisation) {
    sides = new BoundarySides(discretisation.mesh());
    size = discretisation.layout().blockSize();
    blocks = new double[sides.count()][];
    convected = new double[sides.count()][];
  }

  public BoundarySides sides() {
    return sides;
  }

  void clear() {
    Arrays.fill(blocks, null);
    Arrays.fill(convected, null);
  }

  /** Takes a side's block from its cell's residual, where it starts at {@code at}. */
  void set(int side, double[] momentum, int at) {
    blocks[side] = Arrays.copyOfRange(momentum, at, at + size);
  }

  /** Likewise takes what a wind's convection has added to the side's block. */
  void setConvected(int side, double[] load, int at) {
    convected[side] = Arrays.copyOfRange(load, at, at + size);
  }

  public double get(int side, int unknown) {
    return entry(blocks[side], unknown);
  }

  public double convected(int side, int unknown) {
    return entry(convected[side], unknown);
  }

  private static double entry(double @Nullable [] block, int unknown) {
    return block == null ? 0 : block[unknown];
  }
}
