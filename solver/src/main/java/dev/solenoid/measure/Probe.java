package dev.solenoid.measure;

/**
 * The solution at a point.
 *
 * @param distance from the mesh, whose nearest point gave the values; 0 for a point in it
 * @param velocityError what the mesh error of its cell suggests; likewise the other errors
 */
public record Probe(
    double[] velocity,
    double pressure,
    double distance,
    double velocityError,
    double pressureError,
    double[] scalars,
    double[] scalarErrors) {}
