package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;

/** Hands a mesh's cells and facets to the element, which knows no mesh. */
public final class MeshGeometry {
  private MeshGeometry() {}

  /** Sets the corners and the curvature; the caller then updates as much as it needs. */
  public static CellGeometry place(DistributedMesh mesh, int cell, CellGeometry geometry) {
    for (int corner = 0; corner <= mesh.dimension(); corner++) {
      copy(mesh, mesh.cellVertex(cell, corner), geometry.corner(corner));
    }
    geometry.bend(mesh.curvature(), cell);
    return geometry;
  }

  /** Moves to a facet's first cell and updates it all; returns which of its facets this is. */
  public static int placeAtFacet(DistributedMesh mesh, int facet, CellGeometry geometry) {
    int cell = mesh.facetCell(facet, 0);
    place(mesh, cell, geometry).update();
    return sideOf(mesh, cell, facet);
  }

  /** Sets the corners and updates the frame. */
  public static FacetFrame frame(DistributedMesh mesh, int facet, FacetFrame frame) {
    for (int corner = 0; corner < mesh.dimension(); corner++) {
      copy(mesh, mesh.facetVertex(facet, corner), frame.corner(corner));
    }
    frame.update();
    return frame;
  }

  private static void copy(DistributedMesh mesh, int vertex, double[] point) {
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      point[axis] = mesh.coordinate(vertex, axis);
    }
  }

  /** Which of a cell's facets this is. */
  public static int sideOf(DistributedMesh mesh, int cell, int facet) {
    int f = 0;
    while (mesh.cellFacet(cell, f) != mesh.facetOf(facet)) {
      f++;
    }
    return f;
  }
}
