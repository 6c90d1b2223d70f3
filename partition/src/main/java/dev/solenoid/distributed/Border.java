package dev.solenoid.distributed;

import dev.solenoid.mesh.Refinement;

/**
 * The vertices, edges and facets that this rank shares with one other. Each list ascends, and so
 * matches the other rank's list entry by entry.
 */
final class Border {
  final int rank;
  final int[] vertices;
  final int[] edges;
  final int[] facets;

  Border(int rank, int[] vertices, int[] edges, int[] facets) {
    this.rank = rank;
    this.vertices = vertices;
    this.edges = edges;
    this.facets = facets;
  }

  Border refined(Refinement refinement) {
    return new Border(
        rank,
        refinement.childVertices(vertices, edges),
        refinement.childEdges(edges, facets),
        refinement.childFacets(facets));
  }
}
