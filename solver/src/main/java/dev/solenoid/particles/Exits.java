package dev.solenoid.particles;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Layout;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.measure.Solution;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What a rank's boundary sides are to a particle. Only the constructor is collective. */
final class Exits {
  /**
   * No fluid passes a facet whose given normal velocity is, in the mean, within these shares of its
   * tangential one and of the flow's speed.
   */
  private static final double OF_TANGENTIAL = 1e-4;

  private static final double OF_SPEED = 1e-9;

  private final BoundarySides sides;
  private final int[] labels;
  private final BitSet closed = new BitSet();
  private final BitSet walls = new BitSet();

  /** By facet, the sum of the ranks of its cells. */
  private final long[] ranks;

  private final int rank;

  Exits(Solution flow, Map<String, int[]> groups, double speed) {
    Spaces spaces = flow.discretisation().spaces();
    DistributedMesh mesh = spaces.mesh();
    Layout layout = spaces.layout();
    sides = flow.tractions().sides();
    labels = sides.labels(List.copyOf(groups.values()));
    double[] unknowns = flow.state().unknowns().facets();
    for (int facet : mesh.sides()) {
      int at = facet * layout.blockSize();
      if (mesh.facetOf(facet) == facet && !spaces.isOpen(facet)) {
        double tangential =
            Math.hypot(
                unknowns[at + layout.tangential(0, 0)],
                unknowns[at + layout.tangential(layout.tangents() - 1, 0)]);
        closed.set(facet, Math.abs(unknowns[at]) <= OF_TANGENTIAL * tangential + OF_SPEED * speed);
        walls.set(facet, closed.get(facet) && spaces.isFixed(facet));
      }
    }
    rank = mesh.communicator().rank();
    ranks = new long[mesh.facets().size()];
    Arrays.fill(ranks, rank);
    mesh.facets().reduceEverywhere(ranks, Reduction.SUM);
  }

  /** Whether no fluid passes a facet. */
  boolean isClosed(int facet) {
    return closed.get(facet);
  }

  /** The closed ones but for those with slip, which are mostly planes of symmetry. */
  IntStream walls() {
    return walls.stream();
  }

  /** An exterior facet's place among the named boundaries. */
  int label(int facet) {
    return labels[sides.at(facet)];
  }

  /** The rank on the other side of a facet at this one's border. */
  int rankBeyond(int facet) {
    return (int) ranks[facet] - rank;
  }
}
