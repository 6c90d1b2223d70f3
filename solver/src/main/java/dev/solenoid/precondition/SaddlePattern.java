package dev.solenoid.precondition;

import dev.solenoid.assembly.State;
import dev.solenoid.direct.CellPattern;
import dev.solenoid.direct.Dissection;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.graph.Graph;
import dev.solenoid.graph.MultilevelPartitioner;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Outlets;
import dev.solenoid.problem.Spaces;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cells' unknowns, numbered as a {@link State} with all bubbles has them: facets, pressures,
 * bubbles. A cell's rows are its velocity unknowns, its pressures, and for each side the pressure
 * of any {@link Outlets outlet} there.
 *
 * <p>The mesh may be cut into <em>subdomains</em>, which then have nothing in common. A facet on a
 * cut is one of each subdomain, and its second copy on this rank follows the facets.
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

  /** By outlet: how many facets have its unknown, and this rank's share of its own equation. */
  private final long[] outletFacets;

  private final double[] outletShares;

  /** By cell and side: the facet, or its second copy. */
  private final int[] blocks;

  private final BitSet cut = new BitSet();

  /** The facet of each second copy. */
  final int[] copies;

  final boolean isWhole;

  /** That of the whole mesh. Collective. */
  public static SaddlePattern whole(Spaces spaces) {
    return new SaddlePattern(spaces, null);
  }

  /** That of subdomains of at most so many cells, each on one rank. Collective. */
  public static SaddlePattern inSubdomains(Spaces spaces, int cells) {
    Graph graph = graph(spaces.mesh(), new BitSet());
    return new SaddlePattern(
        spaces,
        new MultilevelPartitioner(Math.max(1, (graph.nodeCount() + cells - 1) / cells))
            .partition(graph));
  }

  private SaddlePattern(Spaces spaces, int @Nullable [] subdomains) {
    this.spaces = spaces;
    isWhole = subdomains == null;
    mesh = spaces.mesh();
    layout = spaces.layout();
    Outlets outlets = spaces.outlets();
    blocks = new int[mesh.cellCount() * layout.facets()];
    Arrays.setAll(blocks, k -> mesh.cellFacet(k / layout.facets(), k % layout.facets()));
    copies = subdomains == null ? new int[0] : cutAround(subdomains);
    firstPressure = (mesh.facets().size() + copies.length) * layout.blockSize();
    firstOutlet = firstPressure + mesh.cellCount() * layout.pressureModes();
    firstBubble = firstOutlet + outlets.count();
    outletOf.defaultReturnValue(-1);
    outletFacets = new long[outlets.count()];
    long[] holders = new long[outlets.count()];
    for (int i = 0; i < outlets.count(); i++) {
      for (int facet : outlets.get(i).facets()) {
        outletOf.put(facet, i);
      }
      outletFacets[i] = outlets.get(i).facets().length;
      holders[i] = outletFacets[i] > 0 ? mesh.communicator().rank() : Long.MAX_VALUE;
    }
    mesh.communicator().allReduce(outletFacets, outlets.count(), Reduction.SUM);
    mesh.communicator().allReduce(holders, outlets.count(), Reduction.MIN);
    outletShares = new double[outlets.count()];
    for (int i = 0; i < outlets.count(); i++) {
      int own = outlets.get(i).facets().length;
      outletShares[i] =
          isWhole
              ? holders[i] == mesh.communicator().rank() ? 1 : 0
              : (double) own / (double) outletFacets[i];
      outletFacets[i] = isWhole ? outletFacets[i] : own;
    }
  }

  private int[] cutAround(int[] subdomains) {
    IntArrayList copied = new IntArrayList();
    for (int k = 0; k < blocks.length; k++) {
      int cell = k / layout.facets();
      int other = mesh.neighbour(cell, k % layout.facets());
      if (!mesh.isExterior(blocks[k]) && (other < 0 || subdomains[other] != subdomains[cell])) {
        cut.set(blocks[k]);
        if (other > cell) {
          copied.add(blocks[k]);
          blocks[k] = mesh.facets().size() + copied.size() - 1;
        }
      }
    }
    return copied.toIntArray();
  }

  /** Its order of elimination. Collective. */
  public Dissection dissect() {
    Communicator all = mesh.communicator();
    return new Dissection(isWhole ? all : all.among(all.rank(), 1), this);
  }

  boolean isCut(int facet) {
    return cut.get(facet);
  }

  /** The size of a cell's matrix. */
  int height() {
    return layout.unknowns() + layout.pressureModes() + layout.facets();
  }

  /** The outlet on a facet, or -1. */
  int outletOf(int facet) {
    return outletOf.get(facet);
  }

  /** This rank's share of an outlet's load, of its own entry and of its solution. */
  double share(int outlet) {
    return outletShares[outlet];
  }

  @Override
  public int unknowns() {
    return firstBubble + mesh.cellCount() * layout.bubbles();
  }

  @Override
  public Graph graph() {
    return graph(mesh, cut);
  }

  static Graph graph(DistributedMesh mesh, BitSet cut) {
    int sides = mesh.dimension() + 1;
    return Graph.ofTable(
        IntStream.range(0, mesh.cellCount() * sides)
            .map(
                k ->
                    cut.get(mesh.cellFacet(k / sides, k % sides))
                        ? -1
                        : mesh.neighbour(k / sides, k % sides))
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
        rows[f * size + i] =
            spaces.isFixed(facet, i) ? -1 : blocks[cell * layout.facets() + f] * size + i;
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
      int facet = unknown / layout.blockSize();
      return facet >= mesh.facets().size() || cut.get(facet) || mesh.isExterior(facet) ? 1 : 2;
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
