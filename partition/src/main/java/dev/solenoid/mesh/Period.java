package dev.solenoid.mesh;

/**
 * Two boundaries that are one surface of a periodic mesh.
 *
 * @param translation takes the first onto its partner; it has three entries, also in 2D
 */
public record Period(String name, String partner, double[] translation) {}
