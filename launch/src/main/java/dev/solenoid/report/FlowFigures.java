package dev.solenoid.report;

import dev.solenoid.fault.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The pictures of speed, pressure and mesh error, with their axes and colour scales. */
final class FlowFigures {
  static final List<String> AXES = List.of("x", "y", "z");

  // A palette has 256 places: every shade under every strength of streamline, and the blank.
  private static final int SHADES = 63;
  private static final int INKS = 4;
  private static final int BLANK = SHADES * INKS;
  private static final int WHITE = 0xffffff;

  /** A cell's share of the mesh error that is less is only the solver's error. */
  private static final double LEAST_SHOWN_ERROR = 1e-12;

  private static final int DECADES = 4;

  private static final double LEFT = 68;
  private static final double TOP = 10;
  private static final double RIGHT = 24;
  private static final double WIDE = 1040;
  private static final double COMPACT = 510;

  private final Markup page;
  private final String name;
  private final int layer;
  private final Limits limits;
  private final int[] colours = new int[BLANK + 1];

  private FlowFigures(Markup page, String name, int layer, Palette palette, Limits limits) {
    this.page = page;
    this.name = name;
    this.layer = layer;
    this.limits = limits;
    for (int i = 0; i < BLANK; i++) {
      int shade = i % SHADES;
      int ink = i / SHADES;
      colours[i] =
          Palette.mix(palette.colour((shade + 0.5) / SHADES), WHITE, 0.8 * ink / (INKS - 1));
    }
    colours[BLANK] = WHITE;
  }

  static void write(Markup page, List<Raster> rasters) {
    List<Limits> speeds = Limits.each(rasters, Raster.SPEED);
    List<Limits> pressures = Limits.each(rasters, Raster.PRESSURE);
    for (int i = 0; i < rasters.size(); i++) {
      Raster raster = rasters.get(i);
      page.add("<div class='{}'>\n", raster.view().isWide() ? "stack" : "pair");
      new FlowFigures(page, "Speed", Raster.SPEED, Palette.COOL, speeds.get(i))
          .figure(raster, Streamlines.of(raster));
      new FlowFigures(page, "Pressure", Raster.PRESSURE, Palette.WARM, pressures.get(i))
          .figure(raster, new float[0]);
      page.raw("</div>\n");
    }
  }

  static void writeScalars(Markup page, List<Raster> rasters) {
    List<String> names = rasters.get(0).scalars();
    if (names.isEmpty()) {
      return;
    }
    page.add(
        "<h2>Pictures of the scalars</h2>\n<div class='{}'>\n",
        rasters.get(0).view().isWide() ? "stack" : "pair");
    for (int s = 0; s < names.size(); s++) {
      int layer = rasters.get(0).firstScalar() + s;
      List<Limits> limits = Limits.each(rasters, layer);
      for (int i = 0; i < rasters.size(); i++) {
        new FlowFigures(page, names.get(s), layer, Palette.WARM, limits.get(i))
            .figure(rasters.get(i), new float[0]);
      }
    }
    page.raw("</div>\n");
  }

  /** The speed at several times, of which a {@link Film}'s script shows one. */
  static void writeFrames(Markup page, View view, List<Raster> frames, double greatest) {
    FlowFigures speed =
        new FlowFigures(
            page, "Speed", Raster.SPEED, Palette.COOL, new Limits(0, greatest, 0, greatest));
    speed.figure(
        view,
        subtitle(frames.get(0), false),
        (width, height) -> {
          for (int i = 0; i < frames.size(); i++) {
            page.add(
                "<g data-frame='{}' visibility='{}'>",
                i,
                i == frames.size() - 1 ? "visible" : "hidden");
            speed.picture(frames.get(i), new float[0], width, height);
            page.raw("</g>");
          }
        });
  }

  /** The cells' shares span many powers of ten, and only the largest matter. */
  static void writeMeshError(Markup page, List<Raster> rasters) {
    double most = 0;
    for (Raster raster : rasters) {
      for (double share : raster.layers()[Raster.MESH_ERROR]) {
        most = share > most ? share : most;
      }
    }
    boolean withMesh = rasters.stream().anyMatch(raster -> raster.cells().length > 0);
    if (most < LEAST_SHOWN_ERROR && !withMesh) {
      return;
    }
    double top = Math.ceil(Math.log10(Math.max(most, LEAST_SHOWN_ERROR)));
    Limits decades = new Limits(top - DECADES, top, top - DECADES, top);
    page.add("<h2>{}</h2>\n", withMesh ? "The last mesh" : "Where to refine");
    page.add("<div class='{}'>\n", rasters.get(0).view().isWide() ? "stack" : "pair");
    for (Raster raster : rasters) {
      new FlowFigures(page, "Mesh error", Raster.MESH_ERROR, Palette.WARM, decades)
          .figure(raster, edges(raster));
    }
    page.raw(
        "</div>\n<p class='note'>Each cell's share of the mesh error. Smaller cells help most where it is brightest.</p>\n");
  }

  /** Ink on the pixels whose neighbour to the left or below is in another cell. */
  private static float[] edges(Raster raster) {
    double[] cells = raster.cells();
    int width = raster.view().width();
    float[] ink = new float[cells.length];
    for (int i = width; i < cells.length; i++) {
      ink[i] =
          Math.abs(cells[i] - cells[i - width]) > 0
                  || (i % width > 0 && Math.abs(cells[i] - cells[i - 1]) > 0)
              ? 1
              : 0;
    }
    return ink;
  }

  private void figure(Raster raster, float[] ink) {
    figure(
        raster.view(),
        subtitle(raster, ink.length > 0 && layer != Raster.MESH_ERROR),
        (width, height) -> picture(raster, ink, width, height));
  }

  private void picture(Raster raster, float[] ink, double width, double height) {
    page.image(
        width,
        height,
        Png.dataUrl(raster.view().width(), raster.view().height(), paint(raster, ink), colours));
  }

  /** Takes what draws the content at a width and a height. */
  private void figure(View view, String subtitle, BiConsumer<Double, Double> content) {
    double whole = view.isWide() ? WIDE : COMPACT;
    double zoom = (whole - LEFT - RIGHT) / Math.max(view.width(), view.height());
    double width = zoom * view.width();
    double height = zoom * view.height();
    double left = LEFT + (whole - LEFT - RIGHT - width) / 2;
    page.add("<figure><h3>{} <span>{}</span></h3>", name, subtitle);
    page.add(
        "<svg role='img' aria-label='{}' viewBox='0 0 {} {}'>", name, whole, TOP + height + 90);
    page.add("<g transform='translate({} {})'>", left, TOP);
    content.accept(width, height);
    axes(view, width, height);
    page.add(
        "</g><g transform='translate({} {})'>",
        left + (width - ColourScale.LENGTH) / 2,
        TOP + height + 50);
    ColourScale.write(page, name, limits, Arrays.copyOf(colours, SHADES), this::value);
    page.add("</g></svg><figcaption>{}</figcaption></figure>\n", caption(view));
  }

  private static String subtitle(Raster raster, boolean hasLines) {
    View.Axis normal = raster.view().normal();
    if (hasLines) {
      return raster.hasStreamFunction()
          ? "with streamlines at equal steps of flow rate"
          : "with traced streamlines";
    }
    View view = raster.view();
    String name = view.name().isEmpty() ? "" : "on " + view.name() + ", ";
    double middle = (normal.low() + normal.high()) / 2;
    if (normal.isOblique()) {
      return name + "normal to " + direction(normal);
    }
    return normal.low() == normal.high()
        ? ""
        : name + "at " + normal.name() + " = " + coordinate(middle, normal);
  }

  private static String direction(View.Axis axis) {
    return Wording.point(
        3, Arrays.stream(axis.direction()).map(x -> Math.rint(1000 * x) / 1000 + 0.0).toArray());
  }

  private byte[] paint(Raster raster, float[] ink) {
    double[] values = raster.layers()[layer];
    byte[] pixels = new byte[values.length];
    double low = limits.low();
    double value = 0;
    double perValue = limits.isFlat() ? 0 : SHADES / (limits.high() - low);
    for (int i = 0; i < values.length; i++) {
      // The pixels of a cell have one share, and a logarithm for each would be slow.
      if (layer != Raster.MESH_ERROR) {
        value = values[i];
      } else if (i == 0 || Double.compare(values[i], values[i - 1]) != 0) {
        value = Math.log10(values[i]);
      }
      int shade = Math.max(0, Math.min(SHADES - 1, (int) ((value - low) * perValue)));
      int strength = ink.length == 0 ? 0 : Math.min(INKS - 1, (int) (ink[i] * INKS));
      pixels[i] = (byte) (Double.isNaN(values[i]) ? BLANK : shade + SHADES * strength);
    }
    return pixels;
  }

  private void axes(View view, double width, double height) {
    page.add("<rect class='axis' width='{}' height='{}'/>", width, height);
    View.Axis across = view.across();
    for (Tick tick : Tick.between(across.low(), across.high(), Math.max(1, (int) (width / 60)))) {
      double x = tick.fraction() * width;
      page.line("axis", x, height, x, height + 4);
      page.label(x, height + 17, "middle", tick.label());
    }
    View.Axis up = view.up();
    for (Tick tick : Tick.between(up.low(), up.high(), Math.max(3, (int) (height / 45)))) {
      double y = (1 - tick.fraction()) * height;
      page.line("axis", -4, y, 0, y);
      page.label(-7, y + 4, "end", tick.label());
    }
    page.label(width / 2, height + 33, "middle", across.name());
    page.label(-60, height / 2 + 4, "middle", up.name());
  }

  private String value(double value) {
    return layer == Raster.MESH_ERROR
        ? Markup.number(Math.pow(10, value), 1)
        : Tick.label(value, limits.low(), limits.high());
  }

  private String caption(View view) {
    StringBuilder text = new StringBuilder(extent(view.across()) + ", " + extent(view.up()) + ".");
    Stream.of(view.across(), view.up())
        .filter(View.Axis::isOblique)
        .forEach(
            axis ->
                text.append(
                    " From the slice's point, "
                        + axis.name()
                        + " runs along "
                        + direction(axis)
                        + "."));
    double stretch = Math.max(view.stretch(), 1 / view.stretch());
    if (stretch > 1.02) {
      text.append(" Stretched ").append(Markup.number(stretch, 3)).append(" times along ");
      text.append((view.stretch() > 1 ? view.up() : view.across()).name()).append('.');
    }
    return text + ColourScale.clipping(limits, "pixels", this::value);
  }

  static String extent(View.Axis axis) {
    return String.join(
        " ",
        axis.name(),
        "from",
        coordinate(axis.low(), axis),
        "to",
        coordinate(axis.high(), axis));
  }

  private static String coordinate(double value, View.Axis axis) {
    return Tick.label(value, 0, (axis.high() - axis.low()) / 100);
  }
}
