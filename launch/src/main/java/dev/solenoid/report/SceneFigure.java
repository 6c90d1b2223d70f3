package dev.solenoid.report;

import static dev.solenoid.mesh.Triples.distance;
import static dev.solenoid.mesh.Triples.dot;
import static dev.solenoid.mesh.Triples.minus;
import static dev.solenoid.mesh.Triples.times;
import static dev.solenoid.mesh.Triples.unit;

import dev.solenoid.mesh.Triples;
import dev.solenoid.scene.Box;
import dev.solenoid.scene.Camera;
import dev.solenoid.scene.Patchwork;
import dev.solenoid.scene.Scene;
import dev.solenoid.scene.Strokes;
import dev.solenoid.scene.WallPatch;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The view in space: a still picture, and in the attributes of its controls the numbers from which
 * {@code view.js} makes one that turns. Lengths there count from the middle of the scene, in half
 * diagonals, since WebGL has only single precision.
 */
final class SceneFigure {
  /** Those of the streamlines, and of each set of particles. */
  private static final int[] INKS = {
    0xff6a2b, 0xe91ec8, 0xd9b38c, 0xe0203a, 0xb79cff, 0x111111, 0x8c5a3c
  };

  private static final int EDGE_INK = 0x9aa3b5;
  private static final int MOST_LABELS = 60;

  /** Coordinates are stored in so many steps each way from the middle. */
  private static final int STEPS = Short.MAX_VALUE;

  private final Markup page;
  private final Scene scene;
  private final Patchwork boundary;
  private final Camera camera;
  private final List<Colouring> colourings;
  private final double[] centre;
  private final double unit;

  /** How far the points reach from the middle, along each axis. */
  private final double[] reach;

  /** A bare mesh has nothing inside to look at, and a ribbon has only a near side. */
  private final boolean withNearWalls;

  private SceneFigure(Markup page, Scene scene) {
    this.page = page;
    this.scene = scene;
    boundary = scene.boundary();
    camera = Camera.of(scene);
    colourings = Colouring.of(scene);
    centre = boundary.box().centre();
    unit = boundary.box().diagonal() / 2;
    reach =
        IntStream.range(0, 3)
            .mapToDouble(
                x -> boundary.box().extent(x) / 2 * 1.01 + (scene.dimension() == 2 ? unit / 50 : 0))
            .toArray();
    withNearWalls = scene.fields().isEmpty() || scene.dimension() == 2;
  }

  static void write(Markup page, Scene scene) {
    new SceneFigure(page, scene).write();
  }

  private void write() {
    page.add(
        "<figure id='scene' data-dimension='{}' data-reach='{}' data-target='{}' data-back='{}' data-pole='{}' data-span='{}'",
        scene.dimension(),
        words(times(1 / unit, reach)),
        words(relative(camera.target())),
        words(camera.back()),
        words(camera.pole()),
        words(camera.span() / unit));
    page.add(
        " data-triangles='{}' data-weights='{}'",
        words(
            boundary.triangles().stream().flatMapToInt(Arrays::stream).asDoubleStream().toArray()),
        words(boundary.weights().stream().flatMapToDouble(Arrays::stream).toArray()));
    ByteBuffer owners =
        ByteBuffer.allocate(Short.BYTES * boundary.patches().size()).order(ByteOrder.LITTLE_ENDIAN);
    boundary
        .patches()
        .forEach(
            patch ->
                owners.putShort(
                    (short) (patch.boundary() < Short.MAX_VALUE ? patch.boundary() : -1)));
    page.raw(
        " data-owners='"
            + base64(owners.array())
            + "' data-places='"
            + places(boundary.nodes().toList())
            + "'>\n");
    controls();
    page.add(
        "<div class='stage' style='aspect-ratio: {} / {}'><img alt='The boundary in colour' src='",
        Camera.WIDTH,
        camera.height());
    page.raw(still()).raw("'>");
    labels();
    axes();
    page.raw("<output></output></div>\n");
    legends();
    page.add(
        "<figcaption>{} <span class='live' hidden>{}</span></figcaption>\n<ul hidden>",
        caption(),
        (scene.dimension() == 2
                ? "Drag to move, and scroll to zoom."
                : "Drag to turn, scroll to zoom, and drag with the right button to move.")
            + " Point at a boundary for its name.");
    scene.boundaries().forEach(name -> page.add("<li>{}</li>", name));
    page.raw("</ul></figure>\n");
  }

  private void controls() {
    page.add(
        "<p class='controls live' hidden><label{}>colour <select>",
        colourings.size() > 1 ? "" : " hidden");
    for (Colouring colouring : colourings) {
      page.add(
          "<option data-colours='{}'",
          words(
              IntStream.rangeClosed(0, Colouring.NONE)
                  .map(shade -> colouring.colour(colouring.band(shade)))
                  .asDoubleStream()
                  .toArray()));
      page.raw(" data-shades='" + base64(colouring.shades()))
          .add("'>{}</option>", colouring.name());
    }
    page.raw("</select></label>\n");
    for (int i = 0; i < scene.paths().size(); i++) {
      toggle(scene.paths().get(i), INKS[i], 1.3, isShown(i));
    }
    toggle(scene.edges(), EDGE_INK, 1, scene.fields().isEmpty());
    if (scene.dimension() == 3) {
      if (!boundary.isThinned()) {
        page.raw("<label><input type='checkbox' name='mesh'> mesh</label>\n");
      }
      page.add(
          "<label><input type='checkbox' name='near'{}> near walls</label>\n",
          withNearWalls ? " checked" : "");
    }
    page.raw("<button>Reset</button></p>\n");
  }

  /** Particles were asked for, and streamlines would hide them. */
  private boolean isShown(int paths) {
    return paths > 0 || scene.paths().size() == 1;
  }

  private void toggle(Strokes lines, int ink, double width, boolean isOn) {
    if (!lines.ends().isEmpty()) {
      page.add(
          "<label><input type='checkbox' data-ink='{}' data-width='{}'{}",
          ink,
          width,
          isOn ? " checked" : "");
      page.raw(" data-places='" + places(lines.ends()))
          .add(
              "'> <i class='swatch' style='background: {}'></i>{}</label>\n",
              css(ink),
              lines.name());
    }
  }

  private String still() {
    Still still = new Still(camera, colourings.get(0));
    still.add(boundary, withNearWalls);
    IntStream.range(0, scene.paths().size())
        .filter(this::isShown)
        .forEach(i -> still.add(scene.paths().get(i), INKS[i]));
    if (scene.fields().isEmpty()) {
      still.add(scene.edges(), EDGE_INK);
    }
    return still.dataUrl();
  }

  private void labels() {
    Map<Integer, List<WallPatch>> byBoundary =
        boundary.patches().stream().collect(Collectors.groupingBy(WallPatch::boundary));
    for (String name : scene.labelled().stream().limit(MOST_LABELS).toList()) {
      int index = scene.boundaries().indexOf(name);
      List<WallPatch> patches = byBoundary.getOrDefault(index, List.of());
      double[] mean = Triples.mean(patches.stream().map(SceneFigure::centre).toList());
      patches.stream()
          .min(
              Comparator.comparing((WallPatch patch) -> !isNear(patch))
                  .thenComparingDouble(patch -> distance(centre(patch), mean)))
          .ifPresent(patch -> label(name, index, patch));
    }
  }

  private void label(String name, int index, WallPatch patch) {
    double[] at = camera.project(centre(patch));
    page.add(
        "<span class='name{}' data-at='{}' data-normal='{}' style='left: {}%; bottom: {}%; border-color: {}'>{}</span>",
        withNearWalls && !isNear(patch) ? " behind" : "",
        words(relative(centre(patch))),
        words(normal(patch)),
        100 * at[0] / Camera.WIDTH,
        100 * at[1] / camera.height(),
        css(scene.fields().isEmpty() ? Colouring.ofBoundary(index) : Colouring.GREY),
        name);
  }

  private boolean isNear(WallPatch patch) {
    return dot(normal(patch), camera.back()) > 0;
  }

  private double[] normal(WallPatch patch) {
    int[] triangle = boundary.triangles().get(0);
    return unit(
        Triples.area(
            patch.nodes()[triangle[0]], patch.nodes()[triangle[1]], patch.nodes()[triangle[2]]));
  }

  private static double[] centre(WallPatch patch) {
    return Triples.mean(List.of(patch.nodes()));
  }

  private void axes() {
    page.raw("<svg class='axes' viewBox='-45 -45 90 90'>");
    for (int x = 0; x < scene.dimension(); x++) {
      page.line("axis", 0, 0, 28 * camera.right()[x], -28 * camera.up()[x]);
      page.label(
          37 * camera.right()[x], 4 - 37 * camera.up()[x], "middle", FlowFigures.AXES.get(x));
    }
    page.raw("</svg>");
  }

  private void legends() {
    for (int i = 0; i < colourings.size(); i++) {
      Colouring colouring = colourings.get(i);
      Limits limits = colouring.limits();
      if (limits != null) {
        DoubleFunction<String> value = number -> Tick.label(number, limits.low(), limits.high());
        page.add("<div class='legend'{}><svg viewBox='-355 0 1040 36'>", i == 0 ? "" : " hidden");
        ColourScale.write(page, colouring.name(), limits, colouring.colours(), value);
        page.add(
            "</svg><p class='note'>{}{}</p></div>\n",
            ColourScale.clipping(limits, "values", value),
            IntStream.range(0, colouring.shades().length)
                    .anyMatch(node -> colouring.shades()[node] == (byte) Colouring.NONE)
                ? " Inlets, outlets, and periodic and slip boundaries are grey."
                : "");
      }
    }
  }

  private String caption() {
    Box box = boundary.box();
    return IntStream.range(0, scene.dimension())
            .mapToObj(x -> FlowFigures.extent(new View.Axis(x, box.low()[x], box.high()[x], 1)))
            .collect(Collectors.joining(", ", "", "."))
        + (withNearWalls ? "" : " At first, the walls between you and the fluid are left out.")
        + (scene.fields().isEmpty()
            ? ""
            : scene.startsAtInlets()
                ? " The streamlines share the inflow equally, and so enter no closed eddy."
                : " The streamlines start in cells all over the mesh.")
        + (boundary.isThinned()
            ? " The mesh has too many facets to draw, so this is a coarser likeness."
            : "");
  }

  static String css(int colour) {
    return String.format(Locale.ROOT, "#%06x", colour);
  }

  private double[] relative(double[] point) {
    return times(1 / unit, minus(point, centre));
  }

  private String places(List<double[]> points) {
    ByteBuffer bytes =
        ByteBuffer.allocate(3 * Short.BYTES * points.size()).order(ByteOrder.LITTLE_ENDIAN);
    for (double[] point : points) {
      for (int x = 0; x < 3; x++) {
        bytes.putShort(
            (short)
                Math.round(STEPS * Math.max(-1, Math.min(1, (point[x] - centre[x]) / reach[x]))));
      }
    }
    return base64(bytes.array());
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  private static String words(double... numbers) {
    StringJoiner words = new StringJoiner(" ");
    for (double number : numbers) {
      words.add(
          number == Math.rint(number)
              ? Long.toString((long) number)
              : Float.toString((float) number));
    }
    return words.toString();
  }
}
