package dev.solenoid.problem;

/**
 * A named part of the boundary with its condition.
 *
 * @param facets this rank's exterior facets in it
 */
public record Boundary(String name, int[] facets, BoundaryCondition condition) {}
