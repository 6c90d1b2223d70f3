package dev.solenoid.stokes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.problem.MeshGeometry;
import java.util.Arrays;

/**
 * Where this rank's cells touch a boundary. A side is an exterior facet with its cell; the mesh has
 * been opened along a baffle, whose facets are there twice, as periodic ones are. Sides are
 * numbered from 0, and nothing here is collective.
 */
public final class BoundarySides {
  private final DistributedMesh mesh;
  private final int[] facets;

  BoundarySides(DistributedMesh mesh) {
    this.mesh = mesh;
    facets = mesh.sides();
  }

  public int count() {
    return facets.length;
  }

  public int facet(int side) {
    return facets[side];
  }

  public int cell(int side) {
    return mesh.facetCell(facet(side), 0);
  }

  /** Which of its cell's facets a side is. */
  public int numberInCell(int side) {
    return MeshGeometry.sideOf(mesh, cell(side), facet(side));
  }

  /** The side on an exterior facet. */
  int at(int facet) {
    return Arrays.binarySearch(facets, facet);
  }

  /** The sides on some exterior facets. */
  public int[] of(int[] exterior) {
    return Arrays.stream(exterior).map(this::at).toArray();
  }
}
