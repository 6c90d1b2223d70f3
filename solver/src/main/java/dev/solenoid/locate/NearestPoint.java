package dev.solenoid.locate;

import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Vectors;

/** The point of a facet that is nearest to a given one. All points have three coordinates. */
public final class NearestPoint {
  private NearestPoint() {}

  /**
   * The foot of the perpendicular if that is in the facet, and else the nearest point of an edge.
   */
  public static double[] on(FacetFrame facet, double[] point) {
    double[] nearest = onSegment(facet.corner(0), facet.corner(1), point);
    if (facet.dimension() == 2) {
      return nearest;
    }
    if (isAbove(facet, point)) {
      double[] normal = facet.normal();
      return along(point, -Vectors.dot(step(facet.corner(0), point), normal), normal);
    }
    for (int corner = 0; corner < 2; corner++) {
      double[] other = onSegment(facet.corner(corner), facet.corner(2), point);
      nearest = distance(other, point) < distance(nearest, point) ? other : nearest;
    }
    return nearest;
  }

  public static double distance(double[] from, double[] to) {
    double[] step = step(from, to);
    return Math.sqrt(Vectors.dot(step, step));
  }

  private static boolean isAbove(FacetFrame triangle, double[] point) {
    double[] turn = new double[3];
    for (int corner = 0; corner < 3; corner++) {
      double[] from = triangle.corner(corner);
      Vectors.cross(step(from, triangle.corner((corner + 1) % 3)), step(from, point), turn);
      if (Vectors.dot(turn, triangle.normal()) <= 0) {
        return false;
      }
    }
    return true;
  }

  private static double[] onSegment(double[] from, double[] to, double[] point) {
    double[] edge = step(from, to);
    double share = Vectors.dot(step(from, point), edge) / Vectors.dot(edge, edge);
    return share >= 1 ? to.clone() : along(from, Math.max(0, share), edge);
  }

  private static double[] step(double[] from, double[] to) {
    return along(to, -1, from);
  }

  private static double[] along(double[] start, double factor, double[] direction) {
    return new double[] {
      start[0] + factor * direction[0],
      start[1] + factor * direction[1],
      start[2] + factor * direction[2]
    };
  }
}
