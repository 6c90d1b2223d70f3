package dev.solenoid.measure;

/**
 * The figures of a part of the boundary. A wall inside the fluid counts with both its sides.
 *
 * @param flux the outward flow rate
 * @param load the force and torque of the fluid
 * @param meanShear the mean by area of the tangential traction's length
 */
public record BoundaryIntegrals(
    double area,
    double flux,
    Resultant load,
    double meanPressure,
    double meanShear,
    double maxShear) {}
