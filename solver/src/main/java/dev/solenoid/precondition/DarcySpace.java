package dev.solenoid.precondition;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Outlets;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The continuous linear pressures of the {@link DarcyBlock}. They vanish on open boundaries, but
 * all vertices of an outlet with a resistance are one free node. The table of nodes goes on past
 * the cells, with a row for each of the rank's {@linkplain Spaces#pressureBlocks outlets}.
 */
final class DarcySpace {
  private DarcySpace() {}

  /**
   * The linear space on the components with a wall or drag; elsewhere nothing resists a uniform
   * flow.
   */
  static NodalSpace whereHeld(Physics physics) {
    Spaces spaces = physics.spaces();
    DistributedMesh mesh = spaces.mesh();
    boolean[] loose = physics.partsWithoutWallOrDrag();
    return NodalSpace.linear(mesh).vanishingOn(mesh, facet -> loose[spaces.parts().ofFacet(facet)]);
  }

  /** Takes {@link #whereHeld} to the space of the pressures. Collective. */
  static NodalSpace of(Spaces spaces, NodalSpace walled) {
    BitSet resisting = new BitSet();
    for (int i = 0; i < spaces.outlets().count(); i++) {
      Arrays.stream(spaces.outlets().get(i).facets()).forEach(resisting::set);
    }
    NodalSpace space =
        pinned(
            spaces,
            walled.vanishingOn(
                spaces.mesh(), facet -> spaces.isOpen(facet) && !resisting.get(facet)));
    return spaces.outlets().count() == 0 ? space : tied(spaces, space);
  }

  /** Fixes one vertex in each enclosed component. */
  private static NodalSpace pinned(Spaces spaces, NodalSpace space) {
    DistributedMesh mesh = spaces.mesh();
    long[] lowest = new long[mesh.componentCount()];
    Arrays.fill(lowest, Long.MAX_VALUE);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int component = mesh.component(cell);
      lowest[component] = Math.min(lowest[component], mesh.cellKey(cell));
    }
    mesh.communicator().allReduce(lowest, lowest.length, Reduction.MIN);
    long[] marks = new long[space.map().size()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int component = mesh.component(cell);
      if (spaces.isEnclosed(component) && mesh.cellKey(cell) == lowest[component]) {
        marks[mesh.cellNode(cell, 0)] = 1;
      }
    }
    return space.without(marks);
  }

  /** Lets the lowest free vertex of each outlet stand for all. */
  private static NodalSpace tied(Spaces spaces, NodalSpace space) {
    Outlets outlets = spaces.outlets();
    long[] outletOf = outletOfVertices(spaces);
    long[] leaders = new long[outlets.count()];
    Arrays.fill(leaders, Long.MAX_VALUE);
    BitSet needed = new BitSet();
    needed.set(0, outlets.owned());
    for (int node : space.cellNodes()) {
      if (node >= 0 && outletOf[node] >= 0) {
        int outlet = (int) outletOf[node];
        leaders[outlet] = Math.min(leaders[outlet], space.map().global(node));
        needed.set(outlet);
      }
    }
    spaces.mesh().communicator().allReduce(leaders, leaders.length, Reduction.MIN);
    IndexMap map =
        space
            .map()
            .withGhosts(
                needed.stream()
                    .mapToLong(i -> leaders[i])
                    .filter(leader -> leader != Long.MAX_VALUE)
                    .toArray());
    int[] nodes = new int[spaces.pressureBlocks() * space.perCell()];
    Arrays.fill(nodes, -1);
    for (int k = 0; k < space.cellNodes().length; k++) {
      int node = space.cellNodes()[k];
      nodes[k] = node < 0 || outletOf[node] < 0 ? node : map.local(leaders[(int) outletOf[node]]);
    }
    for (int i = 0; i < outlets.owned(); i++) {
      nodes[space.cellNodes().length + i * space.perCell()] = map.local(leaders[i]);
    }
    return new NodalSpace(1, map, space.perCell(), nodes);
  }

  /** An outlet that each vertex lies on, or -1. */
  private static long[] outletOfVertices(Spaces spaces) {
    DistributedMesh mesh = spaces.mesh();
    long[] outletOf = new long[mesh.nodes().size()];
    Arrays.fill(outletOf, -1);
    for (int i = 0; i < spaces.outlets().count(); i++) {
      for (int facet : spaces.outlets().get(i).facets()) {
        for (int corner = 0; corner < mesh.dimension(); corner++) {
          outletOf[mesh.facetNode(facet, corner)] = i;
        }
      }
    }
    mesh.nodes().reduceEverywhere(outletOf, Reduction.MAX);
    return outletOf;
  }
}
