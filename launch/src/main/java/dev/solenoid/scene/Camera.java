package dev.solenoid.scene;

import static dev.solenoid.mesh.Triples.axis;
import static dev.solenoid.mesh.Triples.cross;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.plus;
import static dev.solenoid.mesh.Triples.times;

import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A parallel projection that shows a whole scene, with its longest side across the page and its
 * shortest upright.
 *
 * @param pole the axis that the view turns about
 * @param target the point in the picture's middle
 * @param span the length that the picture's width stands for
 * @param height that of the picture, in pixels
 */
public record Camera(
    double[] right, double[] up, double[] pole, double[] target, double span, int height) {
  public static final int WIDTH = 1040;
  private static final int LEAST_HEIGHT = 300;
  private static final int MOST_HEIGHT = 580;

  /** Leaves room for names and for the axes. */
  private static final double MARGIN = 1.15;

  /** The angle to the side, and those from above for a stout scene and for a flat one. */
  private static final double AZIMUTH = Math.toRadians(25);

  private static final double ELEVATION = Math.toRadians(25);
  private static final double FLAT_ELEVATION = Math.toRadians(55);

  public static Camera of(Scene scene) {
    Box box = scene.boundary().box();
    if (scene.dimension() == 2) {
      return fit(scene, axis(0), axis(1), axis(1));
    }
    // Nearly equal sides keep their order.
    int[] bySize =
        IntStream.range(0, 3)
            .boxed()
            .sorted(Comparator.comparingDouble(x -> -box.extent(x) * (1 - 0.1 * x)))
            .mapToInt(x -> x)
            .toArray();
    double[] pole = axis(bySize[2]);
    double[] front = cross(axis(bySize[0]), pole);
    double[] right = plus(times(Math.cos(AZIMUTH), axis(bySize[0])), Math.sin(AZIMUTH), front);
    double elevation =
        box.extent(bySize[2]) < 0.5 * box.extent(bySize[1]) ? FLAT_ELEVATION : ELEVATION;
    return fit(
        scene,
        right,
        plus(times(Math.cos(elevation), pole), -Math.sin(elevation), cross(right, pole)),
        pole);
  }

  private static Camera fit(Scene scene, double[] right, double[] up, double[] pole) {
    double[] centre = scene.boundary().box().centre();
    Box seen =
        Box.round(
            scene
                .boundary()
                .nodes()
                .map(node -> minus(node, centre))
                .map(arm -> new double[] {dot(arm, right), dot(arm, up), 0}));
    int height =
        (int)
            Math.max(LEAST_HEIGHT, Math.min(MOST_HEIGHT, WIDTH * seen.extent(1) / seen.extent(0)));
    double[] target = plus(plus(centre, seen.centre()[0], right), seen.centre()[1], up);
    return new Camera(
        right,
        up,
        pole,
        target,
        MARGIN * Math.max(seen.extent(0), seen.extent(1) * WIDTH / height),
        height);
  }

  /** Towards the viewer. */
  public double[] back() {
    return cross(right, up);
  }

  /** A point's column, its row from the bottom, and how many pixels it is before the target. */
  public double[] project(double[] point) {
    double[] arm = times(WIDTH / span, minus(point, target));
    return new double[] {
      WIDTH / 2.0 + dot(arm, right), height / 2.0 + dot(arm, up), dot(arm, back())
    };
  }
}
