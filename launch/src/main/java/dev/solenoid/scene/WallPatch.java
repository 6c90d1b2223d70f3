package dev.solenoid.scene;

/**
 * One facet of a boundary.
 *
 * @param boundary its place among the boundaries' names, or -1
 * @param nodes for each, three coordinates and then the value of each field
 */
public record WallPatch(int boundary, double[][] nodes) {}
