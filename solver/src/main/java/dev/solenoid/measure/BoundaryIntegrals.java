package dev.solenoid.measure;

/**
 * The figures of a part of the boundary. A wall inside the fluid counts with both its sides.
 *
 * @param flux the outward flow rate
 * @param force what the fluid exerts on it, with the scheme's own stress
 * @param torque what the fluid exerts on it, with the symmetric stress under every scheme
 * @param meanShear the mean by area of the tangential traction's length
 */
public record BoundaryIntegrals(
    double area,
    double flux,
    double[] force,
    double meanPressure,
    Torque torque,
    double meanShear,
    double maxShear) {}
