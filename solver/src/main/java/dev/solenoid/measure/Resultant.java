package dev.solenoid.measure;

/**
 * What the fluid exerts on a part of the boundary.
 *
 * @param force with the scheme's own stress
 * @param torque with the symmetric stress under every scheme
 */
public record Resultant(double[] force, Torque torque) {}
