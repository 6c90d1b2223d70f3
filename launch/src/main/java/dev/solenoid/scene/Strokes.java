package dev.solenoid.scene;

import static dev.solenoid.mesh.Triples.distance;

import dev.solenoid.particles.Tracks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Lines in space.
 *
 * @param ends those of one segment after another, with three coordinates each
 */
public record Strokes(String name, List<double[]> ends) {
  /** A path's points are kept if they are this share of the diagonal apart. */
  private static final double STEP = 1.5e-3;

  /** Of more paths, only some are drawn. */
  private static final int MOST_PATHS = 30;

  /**
   * Those of paths, as far as they stay in a box, which a periodic flow's do not, and in at most so
   * many segments.
   */
  static Strokes of(String name, List<Tracks.Path> paths, Box box, int mostSegments) {
    List<double[]> ends = new ArrayList<>();
    int count = Math.min(paths.size(), MOST_PATHS);
    double step = STEP * box.diagonal();
    for (int i = 0; i < count; i++) {
      double[] points = paths.get(i * paths.size() / count).points();
      int most = ends.size() + 2 * (mostSegments / count);
      double[] last = Arrays.copyOf(points, 3);
      for (int at = 4; at < points.length && ends.size() < most; at += 4) {
        double[] next = Arrays.copyOfRange(points, at, at + 3);
        if (!box.holds(next, step)) {
          break;
        }
        if (distance(last, next) >= step || at == points.length - 4) {
          ends.add(last);
          ends.add(next);
          last = next;
        }
      }
    }
    return new Strokes(name, ends);
  }
}
