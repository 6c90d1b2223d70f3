package dev.solenoid.measure;

/**
 * The figures of a part of the boundary. A wall inside the fluid counts with both its sides.
 *
 * @param flux the outward flow rate
 * @param force what the fluid exerts on it, with the scheme's own stress
 * @param torque what the fluid exerts on it, with the symmetric stress under every scheme
 * @param meanShear the mean by area of the tangential traction's length
 * @param load the size of the force less that of the hydrostatics and the pressure's level, or of
 *     the shear's integral if that is larger
 * @param centroid that of its straight facets
 * @param radius their root mean square distance from it
 */
public record BoundaryIntegrals(
    double area,
    double flux,
    double[] force,
    double meanPressure,
    Torque torque,
    double meanShear,
    double maxShear,
    double load,
    double[] centroid,
    double radius) {

  /** A typical distance of the boundary from a point, whose missing coordinates are zero. */
  double armAbout(double[] point) {
    double arm = radius;
    for (int x = 0; x < centroid.length; x++) {
      arm = Math.hypot(arm, centroid[x] - (x < point.length ? point[x] : 0));
    }
    return arm;
  }
}
