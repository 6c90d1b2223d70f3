package dev.solenoid.report;

import static dev.solenoid.mesh.Triples.length;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.plus;

import dev.solenoid.mesh.Triples;
import dev.solenoid.scene.Camera;
import dev.solenoid.scene.Patchwork;
import dev.solenoid.scene.Strokes;
import dev.solenoid.scene.WallPatch;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Draws a scene as its view first shows it, for a reader without WebGL. Each pixel takes the
 * nearest of what covers it.
 */
final class Still {
  static final int BACKGROUND = 0xf2f5fa;

  /** The brightness of a wall that is seen edge on. The view's shader has it too. */
  private static final double DARKEST = 0.7;

  private static final int LIGHTS = 7;

  /** The palette has each band under each light, then the background, then the lines' colours. */
  private static final int EMPTY = (Colouring.BANDS + 1) * LIGHTS;

  /** Lines are lifted by so many pixels, above the wall that they run along. */
  private static final double LIFT = 0.5;

  private final Camera camera;
  private final Colouring colouring;
  private final byte[] pixels;
  private final double[] depths;
  private final IntArrayList palette = new IntArrayList();

  Still(Camera camera, Colouring colouring) {
    this.camera = camera;
    this.colouring = colouring;
    pixels = new byte[Camera.WIDTH * camera.height()];
    depths = new double[pixels.length];
    Arrays.fill(pixels, (byte) EMPTY);
    Arrays.fill(depths, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < EMPTY; i++) {
      palette.add(
          Palette.mix(
              0,
              colouring.colour(i / LIGHTS),
              DARKEST + (1 - DARKEST) * (i % LIGHTS + 0.5) / LIGHTS));
    }
    palette.add(BACKGROUND);
  }

  /** Draws the walls beyond the fluid, and perhaps those before it. */
  void add(Patchwork boundary, boolean withNearWalls) {
    int first = 0;
    for (WallPatch patch : boundary.patches()) {
      double[][] at = new double[patch.nodes().length][];
      for (int node = 0; node < at.length; node++) {
        at[node] = Arrays.copyOf(camera.project(patch.nodes()[node]), 4);
        at[node][3] = colouring.shades()[first++] & 0xff;
      }
      for (int[] triangle : boundary.triangles()) {
        fill(at[triangle[0]], at[triangle[1]], at[triangle[2]], withNearWalls);
      }
    }
  }

  /** Each corner has its column, row, depth and shade. */
  private void fill(double[] a, double[] b, double[] c, boolean evenIfNear) {
    double[] normal = Triples.area(a, b, c);
    if (normal[2] == 0 || (normal[2] > 0 && !evenIfNear)) {
      return;
    }
    int light = (int) (0.999 * LIGHTS * Math.abs(normal[2]) / length(normal));
    int left = Math.max(0, (int) Math.min(a[0], Math.min(b[0], c[0])));
    int right = Math.min(Camera.WIDTH - 1, (int) Math.max(a[0], Math.max(b[0], c[0])));
    int top = Math.min(camera.height() - 1, (int) Math.max(a[1], Math.max(b[1], c[1])));
    for (int row = Math.max(0, (int) Math.min(a[1], Math.min(b[1], c[1]))); row <= top; row++) {
      for (int column = left; column <= right; column++) {
        double x = column + 0.5 - a[0];
        double y = row + 0.5 - a[1];
        double toB = (x * (c[1] - a[1]) - y * (c[0] - a[0])) / (2 * normal[2]);
        double toC = (y * (b[0] - a[0]) - x * (b[1] - a[1])) / (2 * normal[2]);
        if (toB >= -1e-9 && toC >= -1e-9 && toB + toC <= 1 + 1e-9) {
          int band = colouring.band(a[3] + toB * (b[3] - a[3]) + toC * (c[3] - a[3]));
          set(column, row, a[2] + toB * (b[2] - a[2]) + toC * (c[2] - a[2]), band * LIGHTS + light);
        }
      }
    }
  }

  void add(Strokes lines, int colour) {
    palette.add(colour);
    for (int i = 0; i < lines.ends().size(); i += 2) {
      double[] from = camera.project(lines.ends().get(i));
      double[] step = minus(camera.project(lines.ends().get(i + 1)), from);
      int count = 1 + (int) Math.max(Math.abs(step[0]), Math.abs(step[1]));
      for (int k = 0; k <= count; k++) {
        double[] at = plus(from, (double) k / count, step);
        if (at[0] >= 0 && at[0] < Camera.WIDTH && at[1] >= 0 && at[1] < camera.height()) {
          set((int) at[0], (int) at[1], at[2] + LIFT, palette.size() - 1);
        }
      }
    }
  }

  private void set(int column, int row, double depth, int colour) {
    int pixel = row * Camera.WIDTH + column;
    if (depth > depths[pixel]) {
      depths[pixel] = depth;
      pixels[pixel] = (byte) colour;
    }
  }

  String dataUrl() {
    return Png.dataUrl(Camera.WIDTH, camera.height(), pixels, palette.toIntArray());
  }
}
