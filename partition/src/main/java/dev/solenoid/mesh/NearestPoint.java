package dev.solenoid.mesh;

import static dev.solenoid.mesh.Triples.cross;
import static dev.solenoid.mesh.Triples.distance;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.plus;

/** The point of a triangle that is nearest to a given one. All points have three coordinates. */
public final class NearestPoint {
  private NearestPoint() {}

  /**
   * The foot of the perpendicular if that is in the triangle, and else the nearest point of an
   * edge. A segment is a triangle with a repeated corner.
   */
  public static double[] on(double[] a, double[] b, double[] c, double[] point) {
    double[] normal = Triples.unit(Triples.area(a, b, c));
    if (isLeft(a, b, point, normal) && isLeft(b, c, point, normal) && isLeft(c, a, point, normal)) {
      return plus(point, -dot(minus(point, a), normal), normal);
    }
    return nearer(
        nearer(onSegment(a, b, point), onSegment(a, c, point), point),
        onSegment(b, c, point),
        point);
  }

  private static double[] nearer(double[] one, double[] other, double[] point) {
    return distance(other, point) < distance(one, point) ? other : one;
  }

  private static boolean isLeft(double[] from, double[] to, double[] point, double[] normal) {
    return dot(cross(minus(to, from), minus(point, from)), normal) > 0;
  }

  private static double[] onSegment(double[] from, double[] to, double[] point) {
    double[] edge = minus(to, from);
    double share = dot(minus(point, from), edge) / dot(edge, edge);
    return share < 1 ? plus(from, Math.max(0, share), edge) : to.clone();
  }
}
