package dev.solenoid.assembly;

/**
 * What a linear solve determines, in physical units.
 *
 * @param facets a block for each local facet, ghosts and fixed values included
 * @param pressures the modes of each cell
 */
public record Unknowns(double[] facets, double[] pressures) {}
