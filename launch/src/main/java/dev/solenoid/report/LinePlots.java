package dev.solenoid.report;

import dev.solenoid.fault.Wording;
import dev.solenoid.locate.Segment;
import dev.solenoid.results.Profile;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The plots of velocity and pressure along each line, with gaps where it leaves the fluid. */
final class LinePlots {
  private static final int MOST_LINES = 50;
  private static final double WIDTH = Charts.WIDTH;
  private static final double HEIGHT = Charts.HEIGHT;
  private static final List<String> COMPONENTS = List.of("u", "v", "w");

  private LinePlots() {}

  static void write(Markup page, List<Profile> profiles) {
    if (!profiles.isEmpty()) {
      page.raw("<h2>Lines</h2>\n");
    }
    profiles.stream().limit(MOST_LINES).forEach(profile -> line(page, profile));
    if (profiles.size() > MOST_LINES) {
      page.add(
          "<p class='note'>The folder lines has {}.</p>\n",
          Wording.count(profiles.size() - MOST_LINES, "more line"));
    }
  }

  private static void line(Markup page, Profile profile) {
    Segment line = profile.line();
    int d = line.from().length;
    double[] pressure = profile.columns()[Profile.PRESSURE];
    long outside = Arrays.stream(pressure).filter(Double::isNaN).count();
    page.add(
        "<h3 class='line'>{} <span>from {} to {}, {}{}</span></h3>\n",
        profile.name(),
        Wording.point(d, line.from()),
        Wording.point(d, line.to()),
        Wording.count(line.count(), "point"),
        outside == 0 ? "" : String.format(Locale.ROOT, ", %,d outside the fluid", outside));
    if (outside < line.count()) {
      page.raw("<div class='pair'>");
      plot(page, "Velocity", line, Arrays.asList(profile.columns()).subList(0, d));
      plot(page, "Pressure", line, List.of(pressure));
      for (int s = 0; s < profile.scalars().size(); s++) {
        plot(
            page,
            profile.scalars().get(s),
            line,
            List.of(profile.columns()[Profile.PRESSURE + 1 + s]));
      }
      page.raw("</div>\n");
    }
  }

  private static void plot(Markup page, String quantity, Segment line, List<double[]> curves) {
    Scale scale = Scale.of(curves);
    scale.open(page, quantity, Tick.between(0, line.length(), 7), "distance s");
    for (int c = 0; c < curves.size(); c++) {
      String style = curves.size() == 1 ? "curve" : "curve " + COMPONENTS.get(c);
      page.add("<path class='{}' d='", style);
      curve(page, curves.get(c), scale);
      page.raw("'/>");
      if (curves.size() > 1) {
        double x = WIDTH - 48.0 * (curves.size() - c);
        page.line(style, x + 12, HEIGHT + 31, x + 34, HEIGHT + 31);
        page.label(x + 39, HEIGHT + 35, "start", COMPONENTS.get(c));
      }
    }
    page.raw("</g></svg></figure>\n");
  }

  /** Of the points within a pixel's width, only the ends and the extremes are drawn. */
  static void curve(Markup page, double[] values, Scale scale) {
    int perPixel = (int) Math.ceil(values.length / WIDTH);
    int first = 0;
    while (first < values.length) {
      int end = first;
      int lowest = first;
      int highest = first;
      for (; end < Math.min(values.length, first + perPixel) && !Double.isNaN(values[end]); end++) {
        lowest = values[end] < values[lowest] ? end : lowest;
        highest = values[end] > values[highest] ? end : highest;
      }
      if (end > first) {
        for (int i : IntStream.of(first, lowest, highest, end - 1).sorted().distinct().toArray()) {
          // The step of no length makes a dot of a point that stands alone.
          boolean starts = i == 0 || Double.isNaN(values[i - 1]);
          page.add(
              starts ? "M{} {}h0" : "L{} {}", WIDTH * i / (values.length - 1), scale.y(values[i]));
        }
      }
      first = Math.max(end, first + 1);
    }
  }
}
