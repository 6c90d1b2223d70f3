package dev.solenoid.locate;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.mesh.Lattice;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where many points lie in a distributed mesh. Only finding them is collective. */
public final class Locations {
  private static final int GRID_BITS = 6;

  private final List<double[]> points;

  /** Null but on the one rank that has the chosen cell. */
  private final @Nullable Place[] places;

  /** For each of {@link Place}'s criteria and each point, the best value of all ranks. */
  private final double[][] best;

  private Locations(List<double[]> points) {
    this.points = points;

    places = new Place[points.size()];
    best = new double[Place.CRITERIA][points.size()];
  }

  /** Finds the points, which are the same on all ranks. Collective. */
  public static Locations of(DistributedMesh mesh, List<double[]> points) {
    Locations locations = new Locations(points);
    if (!points.isEmpty()) {
      locations.find(mesh, true);
    }
    return locations;
  }

  /** Finds only the points that lie in a cell; the others are infinitely far. Collective. */
  public static Locations inCells(DistributedMesh mesh, List<double[]> points) {
    Locations locations = new Locations(points);
    if (!points.isEmpty()) {
      locations.find(mesh, false);
    }
    return locations;
  }

  private void find(DistributedMesh mesh, boolean nearBoundary) {
    PointLocator locator = new PointLocator(mesh);
    int[] order = neighboursTogether(mesh.dimension());
    for (int i : order) {
      places[i] = locator.inside(points.get(i));
    }
    Arrays.fill(best[Place.SIZE], -Place.IN_A_CELL);
    keepBest(mesh.communicator(), order, Place.KEY);
    int[] outside =
        Arrays.stream(order).filter(i -> Double.isInfinite(best[Place.KEY][i])).toArray();
    for (int i : outside) {
      places[i] = nearBoundary ? locator.onBoundary(points.get(i)) : null;
    }
    for (int criterion = 0; criterion < Place.CRITERIA; criterion++) {
      keepBest(mesh.communicator(), outside, criterion);
    }
  }

  /** The points' numbers, box by box of a grid, so that a search finds its cells in the cache. */
  private int[] neighboursTogether(int d) {
    double[] coordinates = new double[d * points.size()];
    for (int i = 0; i < points.size(); i++) {
      System.arraycopy(points.get(i), 0, coordinates, i * d, d);
    }
    int[] boxes = Lattice.round(d, coordinates, GRID_BITS);
    long[] keys = new long[points.size()];
    for (int k = 0; k < boxes.length; k++) {
      keys[k / d] = (keys[k / d] << GRID_BITS) + boxes[k];
    }
    Arrays.setAll(keys, i -> (keys[i] << Integer.SIZE) + i);
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
  }

  /** Drops the places of some points that another rank beats by a criterion. */
  private void keepBest(Communicator communicator, int[] indices, int criterion) {
    double[] own = new double[indices.length];
    for (int k = 0; k < own.length; k++) {
      Place place = places[indices[k]];
      own[k] = place == null ? Double.POSITIVE_INFINITY : place.criterion(criterion);
    }
    double[] least = own.clone();
    communicator.allReduce(least, least.length, Reduction.MIN);
    for (int k = 0; k < own.length; k++) {
      best[criterion][indices[k]] = least[k];
      if (own[k] != least[k]) {
        places[indices[k]] = null;
      }
    }
  }

  public List<double[]> points() {
    return points;
  }

  /** How far a point is from the mesh; 0 in it. */
  public double distance(int index) {
    return best[Place.DISTANCE][index];
  }

  /** Whether a point is in the mesh, or near enough to take the value at its nearest point. */
  public boolean isFound(int index) {
    return Place.reaches(distance(index), -best[Place.SIZE][index]);
  }

  public @Nullable Place place(int index) {
    return places[index];
  }
}
