package dev.solenoid.scene;

import java.util.List;
import java.util.stream.Stream;

/**
 * A boundary as patches of one pattern, whose triangles face out of the fluid. That of a 2D mesh is
 * a ribbon.
 *
 * @param triangles the nodes of each, in any patch
 * @param weights each node's barycentric coordinates in its facet
 * @param isThinned whether there were too many facets, so that each patch stands for several
 * @param box round the boundary itself, without any ribbon
 */
public record Patchwork(
    List<WallPatch> patches,
    List<int[]> triangles,
    List<double[]> weights,
    boolean isThinned,
    Box box) {
  public Stream<double[]> nodes() {
    return patches.stream().flatMap(patch -> Stream.of(patch.nodes()));
  }
}
