package dev.solenoid.stokes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where many points lie in a distributed mesh. Only {@link #of} is collective. */
public final class Locations {
  private final List<double[]> points;
  private final int refinements;

  /** Null but on the one rank that has the chosen cell. */
  private final @Nullable Place[] places;

  /** For each of {@link Place}'s criteria and each point, the best value of all ranks. */
  private final double[][] best;

  private Locations(List<double[]> points, int refinements) {
    this.points = points;
    this.refinements = refinements;
    places = new Place[points.size()];
    best = new double[Place.CRITERIA][points.size()];
  }

  /**
   * Finds the points, which are the same on all ranks. Collective.
   *
   * @param refinements how often the mesh was refined
   */
  public static Locations of(DistributedMesh mesh, int refinements, List<double[]> points) {
    Locations locations = new Locations(points, refinements);
    if (!points.isEmpty()) {
      locations.find(mesh);
    }
    return locations;
  }

  private void find(DistributedMesh mesh) {
    PointLocator locator = new PointLocator(mesh);
    for (int i = 0; i < places.length; i++) {
      places[i] = locator.inside(points.get(i));
    }
    keepBest(mesh.communicator());
    if (Arrays.stream(best[0]).anyMatch(distance -> distance > 0)) {
      for (int i = 0; i < places.length; i++) {
        if (distance(i) > 0) {
          places[i] = locator.onBoundary(points.get(i));
        }
      }
      keepBest(mesh.communicator());
    }
  }

  private void keepBest(Communicator communicator) {
    for (int criterion = 0; criterion < Place.CRITERIA; criterion++) {
      double[] least = best[criterion];
      for (int i = 0; i < places.length; i++) {
        Place place = places[i];
        least[i] = place == null ? Double.POSITIVE_INFINITY : place.criterion(criterion);
      }
      communicator.allReduce(least, least.length, Reduction.MIN);
      for (int i = 0; i < places.length; i++) {
        Place place = places[i];
        if (place != null && place.criterion(criterion) != least[i]) {
          places[i] = null;
        }
      }
    }
  }

  public List<double[]> points() {
    return points;
  }

  /** How far a point is from the mesh; 0 in it. */
  public double distance(int index) {
    return best[0][index];
  }

  /** Whether a point is in the mesh, or near enough to take the value at its nearest point. */
  public boolean isFound(int index) {
    return Place.reaches(distance(index), -best[1][index], refinements);
  }

  @Nullable Place place(int index) {
    return places[index];
  }
}
