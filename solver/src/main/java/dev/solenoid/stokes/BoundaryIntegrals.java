package dev.solenoid.stokes;

/**
 * The figures of a part of the boundary.
 *
 * @param flux the outward flow rate
 * @param force what the fluid exerts on it
 */
public record BoundaryIntegrals(double area, double flux, double[] force, double meanPressure) {}
