package dev.solenoid.mesh.io;

import java.nio.file.Path;
import java.util.List;

/**
 * The polygons of a file that has no cells, as they stand there: points may be repeated.
 *
 * @param points three numbers for each
 * @param groups the name of each polygon's group
 */
public record SurfaceFile(double[] points, List<int[]> polygons, List<String> groups) {
  /** Whether a file's name is that of VTK's surfaces, which have cell arrays. */
  public static boolean isVtp(Path file) {
    return file.toString().matches("(?is).*\\.vtp(\\.gz)?");
  }
}
