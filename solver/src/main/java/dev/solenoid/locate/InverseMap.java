package dev.solenoid.locate;

import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.Vectors;
import dev.solenoid.mesh.Triples;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the reference coordinates of a point in a curved cell, by Newton's method on the cell's
 * map. The cell must be up to date. An instance is a workspace for one thread.
 */
public final class InverseMap {
  private static final int MOST_STEPS = 30;

  /** Newton's method doubles the digits, so a step this short leaves only round-off. */
  private static final double LAST_STEP = 1e-8;

  /** This leaves some seven digits, which is enough for a picture. */
  private static final double LAST_ROUGH_STEP = 3e-4;

  /** The map's polynomial may fold outside the cell, so a root further out proves nothing. */
  private static final double TRUSTED = 0.25;

  private final MapPoint map = new MapPoint();
  private final double[] gap = new double[3];
  private final double[] straightGap = new double[3];

  /**
   * The coordinates, which lie outside the simplex for a point outside the cell; or null for such a
   * point.
   */
  public double @Nullable [] toReference(CellGeometry cell, double[] point) {
    int d = cell.dimension();
    double[] reference = cell.toReference(point);
    if (depth(reference) > -TRUSTED && converges(cell, point, reference, LAST_STEP)) {
      return reference;
    }
    // A thin cell may bend by many times its thickness, and the straight one is then no guide.
    for (int corner = -1; corner <= d; corner++) {
      Arrays.fill(reference, (corner < 0 ? 1.0 : 0.25) / (d + 1));
      if (corner > 0) {
        reference[corner - 1] += 0.75;
      }
      if (converges(cell, point, reference, LAST_STEP)) {
        return reference;
      }
    }
    return null;
  }

  /**
   * Improves a close guess in place, most often in one step, and says whether that gave coordinates
   * as {@link #toReference} does, but with fewer digits.
   */
  public boolean follow(CellGeometry cell, double[] point, double[] guess) {
    return converges(cell, point, guess, LAST_ROUGH_STEP);
  }

  /** The map one short step before the point that was last found. */
  public MapPoint map() {
    return map;
  }

  private boolean converges(
      CellGeometry cell, double[] point, double[] reference, double lastStep) {
    for (int step = 0; step < MOST_STEPS; step++) {
      map.moveTo(cell, reference);
      double length = advance(cell, point, reference);
      if (!(length > lastStep)) {
        return length <= lastStep && depth(reference) > -TRUSTED;
      }
    }
    return false;
  }

  /** One step from where the map is, towards a point; returns its length. */
  private double advance(CellGeometry cell, double[] point, double[] reference) {
    for (int x = 0; x < reference.length; x++) {
      gap[x] = point[x] - cell.corner(0)[x] - map.arm()[x];
    }
    map.unmapTangent(gap, straightGap);
    double length = 0;
    for (int a = 0; a < reference.length; a++) {
      double change = Vectors.dot(cell.barycentricGradient(a + 1), straightGap);
      reference[a] += change;
      length += Math.abs(change);
    }
    return length;
  }

  /**
   * The reference coordinates of the point on one of the cell's facets that is nearest to a given
   * one. Each step takes the nearest point of the flat facet that touches the true one at the last.
   *
   * @param nearest receives that point
   */
  double[] nearestOnFacet(CellGeometry cell, int side, double[] point, double[] nearest) {
    int d = cell.dimension();
    double[] reference = new double[d];
    Arrays.setAll(reference, a -> a + 1 == side ? 0 : 1.0 / d);
    double[] best = reference.clone();
    double least = Double.POSITIVE_INFINITY;
    FacetFrame touching = new FacetFrame(d);
    double length = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      double distance = Triples.distance(map.moveTo(cell, reference).place(), point);
      if (distance < least) {
        least = distance;
        best = reference.clone();
        System.arraycopy(map.place(), 0, nearest, 0, 3);
      }
      if (!(length > LAST_STEP)) {
        break;
      }
      linearise(cell, side, reference, touching);
      length = advance(cell, touching.nearest(point), reference);
    }
    return best;
  }

  private void linearise(CellGeometry cell, int side, double[] reference, FacetFrame touching) {
    double[] here = new double[3];
    double[] toCorner = new double[3];
    cell.toPhysical(reference, here);
    for (int i = 0; i < cell.dimension(); i++) {
      double[] corner = cell.corner(i < side ? i : i + 1);
      Arrays.setAll(toCorner, x -> corner[x] - here[x]);
      double[] image = map.mapTangent(toCorner, touching.corner(i));
      Arrays.setAll(image, x -> image[x] + map.place()[x]);
    }
    touching.update();
  }

  /** The least barycentric coordinate. */
  public static double depth(double[] reference) {
    double rest = 1;
    double least = 1;
    for (double coordinate : reference) {
      least = Math.min(least, coordinate);
      rest -= coordinate;
    }
    return Math.min(least, rest);
  }
}
