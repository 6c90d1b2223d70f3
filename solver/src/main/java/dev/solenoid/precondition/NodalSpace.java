package dev.solenoid.precondition;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.NodalEmbedding;
import dev.solenoid.linalg.GeneralAssembler;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.SymmetricAssembler;
import dev.solenoid.multigrid.Positions;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The nodes of a continuous space of degree 1 or 2. Nodes where it vanishes keep their index, but
 * no cell refers to them.
 *
 * @param cellNodes {@code perCell} nodes for each cell, in the order of {@link NodalEmbedding}; -1
 *     where the space vanishes
 */
record NodalSpace(int degree, IndexMap map, int perCell, int[] cellNodes) {

  /** The space of degree 1, on the mesh's own nodes. */
  static NodalSpace linear(DistributedMesh mesh) {
    int corners = mesh.dimension() + 1;
    int[] nodes = new int[mesh.cellCount() * corners];
    for (int k = 0; k < nodes.length; k++) {
      nodes[k] = mesh.cellNode(k / corners, k % corners);
    }
    return new NodalSpace(1, mesh.nodes(), corners, nodes);
  }

  /** The space of degree 2, numbered as the cells first touch its nodes. Collective. */
  static NodalSpace quadratic(DistributedMesh mesh) {
    int corners = mesh.dimension() + 1;
    int perCell = corners * (corners + 1) / 2;
    IndexMap[] entities = {mesh.nodes(), mesh.edges()};
    int[][] nodeOf = {new int[entities[0].size()], new int[entities[1].size()]};
    Arrays.fill(nodeOf[0], -1);
    Arrays.fill(nodeOf[1], -1);
    int owned = entities[0].ownedCount() + entities[1].ownedCount();
    int nextOwned = 0;
    int nextGhost = owned;
    int[] nodes = new int[mesh.cellCount() * perCell];
    for (int k = 0; k < nodes.length; k++) {
      int cell = k / perCell;
      int local = k % perCell;
      int kind = local < corners ? 0 : 1;
      int entity = kind == 0 ? mesh.cellNode(cell, local) : mesh.cellEdge(cell, local - corners);
      if (nodeOf[kind][entity] < 0) {
        nodeOf[kind][entity] = entity < entities[kind].ownedCount() ? nextOwned++ : nextGhost++;
      }
      nodes[k] = nodeOf[kind][entity];
    }
    IndexMap ownedOnly = IndexMap.of(mesh.communicator(), owned);
    long[] ghosts = new long[nextGhost - owned];
    for (int kind = 0; kind < 2; kind++) {
      long[] global = new long[nodeOf[kind].length];
      for (int entity = 0; entity < entities[kind].ownedCount(); entity++) {
        global[entity] = ownedOnly.firstGlobal() + nodeOf[kind][entity];
      }
      entities[kind].updateGhosts(global);
      for (int entity = entities[kind].ownedCount(); entity < global.length; entity++) {
        ghosts[nodeOf[kind][entity] - owned] = global[entity];
      }
    }
    return new NodalSpace(2, ownedOnly.withGhosts(ghosts), perCell, nodes);
  }

  /** The functions of this space that vanish on some of the facets. Collective. */
  NodalSpace vanishingOn(DistributedMesh mesh, IntPredicate facets) {
    int[][] facetNodes = NodalEmbedding.facetNodes(mesh.dimension(), degree);
    long[] marks = new long[map.size()];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int f = 0; f < facetNodes.length; f++) {
        if (facets.test(mesh.cellFacet(cell, f))) {
          for (int local : facetNodes[f]) {
            mark(marks, node(cell, local));
          }
        }
      }
    }
    return without(marks);
  }

  private static void mark(long[] marks, int node) {
    if (node >= 0) {
      marks[node] = 1;
    }
  }

  /** This space less the nodes that any rank marks with a 1. Collective. */
  NodalSpace without(long[] marks) {
    map.reduceEverywhere(marks, Reduction.MAX);
    int[] kept = new int[cellNodes.length];
    for (int k = 0; k < kept.length; k++) {
      kept[k] = cellNodes[k] < 0 || marks[cellNodes[k]] == 1 ? -1 : cellNodes[k];
    }
    return new NodalSpace(degree, map, perCell, kept);
  }

  int node(int cell, int local) {
    return cellNodes[cell * perCell + local];
  }

  /** Collective. */
  SymmetricAssembler newAssembler(Precision precision, int components) {
    return new SymmetricAssembler(precision, map, components, cellNodes, perCell);
  }

  /** Collective. */
  GeneralAssembler newGeneralAssembler(Precision precision, int components) {
    return new GeneralAssembler(precision, map, components, cellNodes, perCell);
  }

  /** Where the owned vertices lie. */
  static Positions vertexPositions(DistributedMesh mesh) {
    return new Positions(mesh.dimension(), mesh.nodeCoordinates());
  }
}
