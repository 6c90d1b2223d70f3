package dev.solenoid.precondition;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.NodalEmbedding;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Precision;
import dev.solenoid.multigrid.Transfer;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;

/** The embedding {@code E} of a continuous vector space in the facet unknowns. */
final class FacetEmbedding {
  private final DistributedMesh mesh;
  private final int d;
  private final int blockSize;
  private final NodalEmbedding table;
  private final int[][] facetNodes;

  /** For each facet of a cell, where its nodes start in the cell's columns. */
  private final int[][] cellColumns;

  private final NodalSpace space;

  private final Transfer transfer;

  FacetEmbedding(Spaces spaces, NodalSpace space, Precision precision) {
    mesh = spaces.mesh();
    d = mesh.dimension();
    blockSize = spaces.layout().blockSize();
    table = new NodalEmbedding(spaces.reference(), space.degree());
    facetNodes = NodalEmbedding.facetNodes(d, space.degree());
    cellColumns = new int[d + 1][];
    Arrays.setAll(cellColumns, f -> Arrays.stream(facetNodes[f]).map(node -> node * d).toArray());
    int perFacet = facetNodes[0].length;
    this.space = space;
    int[] nodes = new int[mesh.facets().ownedCount() * perFacet];
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      findNodes(facet, nodes, facet * perFacet);
    }
    transfer =
        new Transfer(precision, BlockPattern.ofTable(nodes, perFacet), blockSize, space.map(), d);
  }

  /** Writes a facet's nodes, with -1 where the space vanishes. */
  private void findNodes(int facet, int[] nodes, int at) {
    int cell = mesh.facetCell(facet, 0);
    int[] locals = facetNodes[MeshGeometry.sideOf(mesh, cell, facet)];
    for (int i = 0; i < locals.length; i++) {
      nodes[at + i] = space.node(cell, locals[i]);
    }
  }

  /** Writes the entries of one cell's {@code E} that are not always zero. */
  void writeCell(CellGeometry geometry, Dense matrix) {
    for (int f = 0; f <= d; f++) {
      table.write(geometry.facet(f), matrix, f * blockSize, cellColumns[f]);
    }
  }

  /** {@code E} between the normalized bases, in the memory of the last one. */
  Transfer fill(BlockScaling facetScaling, BlockScaling nodeScaling) {
    int[] nodes = new int[facetNodes[0].length];
    FacetFrame frame = new FacetFrame(d);
    ScaledTransfer.fill(
        transfer,
        facetScaling,
        nodeScaling,
        (facet, panel) -> {
          MeshGeometry.frame(mesh, facet, frame);
          findNodes(facet, nodes, 0);
          for (int i = 0, slot = 0; i < nodes.length; i++) {
            nodes[i] = nodes[i] < 0 ? -1 : d * slot++;
          }
          table.write(frame, panel, 0, nodes);
        });
    return transfer;
  }
}
