package dev.solenoid.precondition;

import dev.solenoid.assembly.State;
import dev.solenoid.direct.CellPattern;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.graph.Graph;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Outlets;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.stream.IntStream;

/**
 * The cells' unknowns, numbered as a {@link State} with all bubbles has them: facets, pressures,
 * bubbles. A cell's rows are its velocity unknowns, its pressures, and for each side the pressure
 * of any {@link Outlets outlet} there.
 */
public final class SaddlePattern implements CellPattern {
  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final Layout layout;
  final int firstPressure;
  final int firstOutlet;
  final int firstBubble;

  /** The outlet of each facet that has one. */
  private final Int2IntOpenHashMap outletOf = new Int2IntOpenHashMap();

  /** By outlet: its facets on all ranks, and the lowest rank that has one. */
  private final long[] outletFacets;

  private final long[] holders;

  /** Collective. */
  public SaddlePattern(Spaces spaces) {
    this.spaces = spaces;
    mesh = spaces.mesh();
    layout = spaces.layout();
    Outlets outlets = spaces.outlets();
    firstPressure = mesh.facets().size() * layout.blockSize();
    firstOutlet = firstPressure + mesh.cellCount() * layout.pressureModes();
    firstBubble = firstOutlet + outlets.count();
    outletOf.defaultReturnValue(-1);
    outletFacets = new long[outlets.count()];
    holders = new long[outlets.count()];
    for (int i = 0; i < outlets.count(); i++) {
      for (int facet : outlets.get(i).facets()) {
        outletOf.put(facet, i);
      }
      outletFacets[i] = outlets.get(i).facets().length;
      holders[i] = outletFacets[i] > 0 ? mesh.communicator().rank() : Long.MAX_VALUE;
    }
    mesh.communicator().allReduce(outletFacets, outlets.count(), Reduction.SUM);
    mesh.communicator().allReduce(holders, outlets.count(), Reduction.MIN);
  }

  /** The size of a cell's matrix. */
  int height() {
    return layout.unknowns() + layout.pressureModes() + layout.facets();
  }

  /** The outlet on a facet, or -1. */
  int outletOf(int facet) {
    return outletOf.get(facet);
  }

  /** Whether this is the one rank that gives an outlet's load and its own entry. */
  boolean holds(int outlet) {
    return holders[outlet] == mesh.communicator().rank();
  }

  @Override
  public int unknowns() {
    return firstBubble + mesh.cellCount() * layout.bubbles();
  }

  @Override
  public Graph graph() {
    int sides = layout.facets();
    return Graph.ofTable(
        IntStream.range(0, mesh.cellCount() * sides)
            .map(k -> mesh.neighbour(k / sides, k % sides))
            .toArray(),
        sides);
  }

  @Override
  public int[] rows(int cell) {
    int[] rows = new int[height()];
    int size = layout.blockSize();
    for (int f = 0; f < layout.facets(); f++) {
      int facet = mesh.cellFacet(cell, f);
      for (int i = 0; i < size; i++) {
        rows[f * size + i] = spaces.isFixed(facet, i) ? -1 : facet * size + i;
      }
      rows[rows.length - layout.facets() + f] =
          outletOf(facet) < 0 ? -1 : firstOutlet + outletOf(facet);
    }
    for (int i = 0; i < layout.bubbles(); i++) {
      rows[layout.facetUnknowns() + i] = firstBubble + cell * layout.bubbles() + i;
    }
    for (int i = 0; i < layout.pressureModes(); i++) {
      rows[layout.unknowns() + i] = firstPressure + cell * layout.pressureModes() + i;
    }
    return rows;
  }

  @Override
  public int occurrences(int unknown) {
    if (unknown < firstPressure) {
      return mesh.isExterior(unknown / layout.blockSize()) ? 1 : 2;
    }
    return isOutlet(unknown) ? (int) outletFacets[unknown - firstOutlet] : 1;
  }

  private boolean isOutlet(int unknown) {
    return unknown >= firstOutlet && unknown < firstBubble;
  }

  @Override
  public Role role(int unknown) {
    if (unknown < firstPressure || unknown >= firstBubble) {
      return unknown < firstPressure && unknown % layout.blockSize() == 0 ? Role.FLUX : Role.PLAIN;
    }
    return isOutlet(unknown) || (unknown - firstPressure) % layout.pressureModes() > 0
        ? Role.MULTIPLIER
        : Role.LEVEL;
  }

  /** The facets' come first, then the outlets', then each rank's others. */
  @Override
  public long name(int unknown) {
    int size = layout.blockSize();
    if (unknown < firstPressure) {
      return mesh.facets().global(unknown / size) * size + unknown % size;
    }
    long ofFacets = mesh.facets().globalCount() * size;
    return ofFacets
        + (isOutlet(unknown)
            ? unknown - firstOutlet
            : ((mesh.communicator().rank() + 1L) << Integer.SIZE) + unknown);
  }
}
