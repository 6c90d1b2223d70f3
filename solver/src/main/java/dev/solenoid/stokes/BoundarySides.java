package dev.solenoid.stokes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.MeshGeometry;
import java.util.Arrays;
import java.util.List;

/**
 * Where this rank's cells touch a boundary. A side is a facet as one cell sees it: an exterior
 * facet has one, and a wall inside the fluid has two, perhaps on two ranks. Each side is on exactly
 * one rank. They are numbered from 0, and nothing here is collective.
 */
public final class BoundarySides {
  private final DistributedMesh mesh;

  /** Twice the facet, plus which of its local cells; ascending. */
  private final int[] keys;

  BoundarySides(DistributedMesh mesh, List<Boundary> boundaries) {
    this.mesh = mesh;
    keys = keysOf(boundaries.stream().flatMapToInt(each -> Arrays.stream(each.facets())).toArray());
    Arrays.sort(keys);
  }

  private int[] keysOf(int[] facets) {
    int[] found = new int[2 * facets.length];
    int count = 0;
    for (int facet : facets) {
      for (int which = 0; which < 2 && mesh.facetCell(facet, which) >= 0; which++) {
        found[count++] = 2 * facet + which;
      }
    }
    return Arrays.copyOf(found, count);
  }

  public int count() {
    return keys.length;
  }

  public int facet(int side) {
    return keys[side] / 2;
  }

  public int cell(int side) {
    return mesh.facetCell(facet(side), keys[side] % 2);
  }

  /** Which of its cell's facets a side is. */
  public int numberInCell(int side) {
    return MeshGeometry.sideOf(mesh, cell(side), facet(side));
  }

  /** The side that a cell has on a facet with a condition. */
  int at(int facet, int cell) {
    return find(2 * facet + (mesh.facetCell(facet, 0) == cell ? 0 : 1));
  }

  /** The local sides of some facets with a condition, which may be ghosts. */
  public int[] of(int[] facets) {
    return Arrays.stream(keysOf(facets)).map(this::find).toArray();
  }

  private int find(int key) {
    int side = Arrays.binarySearch(keys, key);
    if (side < 0) {
      throw new IllegalArgumentException("facet " + key / 2 + " has no condition");
    }
    return side;
  }
}
