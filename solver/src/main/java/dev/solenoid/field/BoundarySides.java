package dev.solenoid.field;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.MeshGeometry;
import java.util.Arrays;
import java.util.List;

/**
 * Where this rank's cells touch a boundary. A side is an exterior facet with its cell; the mesh has
 * been opened along a baffle, whose facets are there twice, as periodic ones are. Sides are
 * numbered from 0, and only {@link #labels} is collective.
 */
public final class BoundarySides {
  public static final int IN_NO_GROUP = -1;

  private final DistributedMesh mesh;
  private final int[] facets;

  public BoundarySides(DistributedMesh mesh) {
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
  public int at(int facet) {
    return Arrays.binarySearch(facets, facet);
  }

  /**
   * Each side's place in a list of groups of facets, or {@link #IN_NO_GROUP}. Of several groups,
   * that with the fewest sides says the most. Collective.
   */
  public int[] labels(List<int[]> groups) {
    long[] sizes = groups.stream().mapToLong(group -> group.length).toArray();
    mesh.communicator().allReduce(sizes, sizes.length, Reduction.SUM);
    int[] labels = new int[count()];
    Arrays.fill(labels, IN_NO_GROUP);
    for (int group = 0; group < sizes.length; group++) {
      for (int side : of(groups.get(group))) {
        if (labels[side] == IN_NO_GROUP || sizes[group] < sizes[labels[side]]) {
          labels[side] = group;
        }
      }
    }
    return labels;
  }

  /** The sides on some exterior facets. */
  public int[] of(int[] exterior) {
    return Arrays.stream(exterior).map(this::at).toArray();
  }
}
