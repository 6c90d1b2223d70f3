package dev.solenoid.mesh.io;

import java.util.List;

/**
 * The polygons of a file that has no cells, as they stand there: points may be repeated.
 *
 * @param points three numbers for each
 * @param groups the name of each polygon's group
 */
public record SurfaceFile(double[] points, List<int[]> polygons, List<String> groups) {}
