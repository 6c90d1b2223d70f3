package dev.solenoid.multigrid;

import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import java.util.Arrays;

/**
 * Where the nodes of a level lie. In stretched cells the size of an entry misleads: obtuse angles
 * and rotations couple nodes that are far apart, although errors vary freely between them.
 *
 * @param coordinates {@code dimension} numbers for each owned node
 */
public record Positions(int dimension, double[] coordinates) {
  /** The same with the ghosts of a map. Collective. */
  Positions on(IndexMap nodes) {
    double[] all = Arrays.copyOf(coordinates, nodes.size() * dimension);
    new Halo(nodes, dimension).update(all);
    return new Positions(dimension, all);
  }

  double distance(int first, int second) {
    double square = 0;
    for (int axis = 0; axis < dimension; axis++) {
      double step = coordinates[first * dimension + axis] - coordinates[second * dimension + axis];
      square += step * step;
    }
    return Math.sqrt(square);
  }

  /** The centres of the aggregates. Collective. */
  Positions of(Aggregates aggregates) {
    int stride = dimension + 1;
    double[] sums = new double[aggregates.coarse().size() * stride];
    for (int node = 0; node < aggregates.ofNode().length; node++) {
      int at = aggregates.ofNode()[node] * stride;
      for (int axis = 0; axis <= dimension && at >= 0; axis++) {
        sums[at + axis] += axis < dimension ? coordinates[node * dimension + axis] : 1;
      }
    }
    new Halo(aggregates.coarse(), stride).addToOwners(sums);
    double[] centres = new double[aggregates.coarse().ownedCount() * dimension];
    Arrays.setAll(
        centres,
        k ->
            sums[k / dimension * stride + k % dimension]
                / sums[k / dimension * stride + dimension]);
    return new Positions(dimension, centres);
  }
}
