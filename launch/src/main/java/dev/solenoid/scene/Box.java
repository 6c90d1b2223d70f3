package dev.solenoid.scene;

import static dev.solenoid.mesh.Triples.distance;
import static dev.solenoid.mesh.Triples.middle;

import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;
import java.util.stream.Stream;

/** A box along the axes. */
public record Box(double[] low, double[] high) {
  /** Round points, each of which starts with three coordinates. */
  static Box round(Stream<double[]> points) {
    double[] low = new double[3];
    double[] high = new double[3];
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
    points.forEach(
        point -> {
          for (int x = 0; x < 3; x++) {
            low[x] = point[x] < low[x] ? point[x] : low[x];
            high[x] = point[x] > high[x] ? point[x] : high[x];
          }
        });
    return new Box(low, high);
  }

  /** Round those of all ranks. Collective. */
  Box joined(Communicator communicator) {
    Box all = new Box(low.clone(), high.clone());
    communicator.allReduce(all.low, 3, Reduction.MIN);
    communicator.allReduce(all.high, 3, Reduction.MAX);
    return all;
  }

  public double[] centre() {
    return middle(low, high);
  }

  public double extent(int axis) {
    return high[axis] - low[axis];
  }

  public double diagonal() {
    return distance(low, high);
  }

  boolean holds(double[] point, double margin) {
    return point[0] >= low[0] - margin
        && point[1] >= low[1] - margin
        && point[2] >= low[2] - margin
        && point[0] <= high[0] + margin
        && point[1] <= high[1] + margin
        && point[2] <= high[2] + margin;
  }
}
