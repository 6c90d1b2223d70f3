package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Spaces;
import dev.solenoid.problem.Surface;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The edges of the boundary at which the true wall shear has no bound. The stress in a wedge is
 * singular above an angle that depends on the conditions of its faces (Moffatt 1964): 180 degrees
 * between two walls, and beside a wall 90 for a given pressure, 129 for slip and 45 for a traction.
 */
final class SharpEdges {
  /**
   * An edge must be so much sharper than that, since smaller bends may be a round wall's facets.
   */
  private static final double MARGIN = Math.toRadians(30.001) / Math.PI;

  private SharpEdges() {}

  /** The names of the sets of facets that touch one. Collective. */
  static Set<String> among(Map<String, int[]> groups, Spaces spaces) {
    DistributedMesh mesh = spaces.mesh();
    int d = mesh.dimension();
    int[] facets = Arrays.stream(mesh.sides()).filter(side -> mesh.facetOf(side) == side).toArray();
    Surface surface = new Surface(mesh, facets);
    long[] types = new long[Surface.ridges(mesh).size()];
    for (int k = 0; k < d * facets.length; k++) {
      types[Surface.ridge(mesh, facets[k / d], k % d)] += code(spaces.type(facets[k / d]));
    }
    Surface.ridges(mesh).reduceEverywhere(types, Reduction.SUM);
    BitSet sharp = new BitSet();
    for (int k = 0; k < d * facets.length; k++) {
      int facet = facets[k / d];
      double least = singularAbove(types[Surface.ridge(mesh, facet, k % d)]) * (1 + MARGIN);
      if (spaces.isFixed(facet) && Math.toDegrees(surface.openingAt(facet, k % d)) > least) {
        sharp.set(facet);
      }
    }
    long[] touches =
        groups.values().stream()
            .mapToLong(group -> Arrays.stream(group).anyMatch(sharp::get) ? 1 : 0)
            .toArray();
    mesh.communicator().allReduce(touches, touches.length, Reduction.MAX);
    List<String> names = List.copyOf(groups.keySet());
    return IntStream.range(0, touches.length)
        .filter(i -> touches[i] > 0)
        .mapToObj(names::get)
        .collect(Collectors.toSet());
  }

  private static long code(BoundaryCondition.@Nullable Type type) {
    return 1L << (8 * Objects.requireNonNull(type).ordinal());
  }

  /** In degrees, for the sum of the codes of a wall and its neighbour. */
  private static double singularAbove(long codes) {
    long other = codes - code(BoundaryCondition.Type.VELOCITY);
    if (other == code(BoundaryCondition.Type.PRESSURE)) {
      return 90;
    }
    return other == code(BoundaryCondition.Type.SLIP)
        ? 129
        : other == code(BoundaryCondition.Type.TRACTION) ? 45 : 180;
  }
}
