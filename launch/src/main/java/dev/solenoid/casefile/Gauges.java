package dev.solenoid.casefile;

import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.locate.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Where {@code [output]} measures, beside its probes: {@code torque_about} and the lines. */
public final class Gauges {
  private static final int DEFAULT_POINTS = 101;

  /** Of all lines together, since every rank holds them all. */
  private static final int MOST_POINTS = 1_000_000;

  /** Each point that was given, until the mesh tells how many entries it needs. */
  private final List<Given> given = new ArrayList<>();

  private final Map<String, Segment> lines = new LinkedHashMap<>();
  private final double[] torqueAbout;

  private record Given(String key, Origin origin, int entries) {}

  /** Reads its keys of the {@code [output]} table. */
  Gauges(Section output) {
    torqueAbout = output.optional("torque_about").flatMap(this::point).orElse(new double[0]);
    Section table = output.section("lines");
    FileNames names = new FileNames("a line's name is also its file's");
    for (String name : table.names()) {
      Value value = table.optional(name).orElseThrow();
      if (value.isTable()) {
        names.claim(name).ifPresent(value::refuse);
        line(value).ifPresent(line -> lines.put(name, line));
      } else {
        value.refuse(" must be a table. Give each line a name, as in [output.lines.centre].");
      }
    }
    long points = lines.values().stream().mapToLong(Segment::count).sum();
    if (points > MOST_POINTS) {
      output
          .optional("lines")
          .orElseThrow()
          .refuse(
              " has %s in all, but may have at most %s."
                  .formatted(Wording.count(points, "point"), Wording.count(MOST_POINTS, "point")));
    }
  }

  private Optional<Segment> line(Value value) {
    Section table = value.section().orElseThrow();
    Optional<double[]> from = table.required("from", "[0, 0, 0]").flatMap(this::point);
    Optional<double[]> to = table.required("to", "[1, 0, 0]").flatMap(this::point);
    int points =
        table
            .optional("points")
            .flatMap(count -> count.integer(2, MOST_POINTS))
            .orElse(DEFAULT_POINTS);
    table.refuseOtherKeys();
    if (from.isEmpty() || to.isEmpty()) {
      return Optional.empty();
    }
    if (from.get().length != to.get().length) {
      return value.refuse(": from and to need the same number of entries, one per axis.");
    }
    Segment line = new Segment(from.get(), to.get(), points);
    if (line.length() == 0) {
      return value.refuse(": from and to are the same point. For one point, use output.probes.");
    }
    return Double.isFinite(line.length())
        ? Optional.of(line)
        : value.refuse(": from and to are too far apart for the length to be a number.");
  }

  private Optional<double[]> point(Value value) {
    Optional<double[]> point =
        value
            .perAxis(entry -> entry.number("a number", any -> true))
            .map(entries -> entries.stream().mapToDouble(Double::doubleValue).toArray());
    point.ifPresent(found -> given.add(new Given(value.key(), value.origin(), found.length)));
    return point;
  }

  /** Adds a fault for each point that does not suit the mesh. Not collective. */
  void check(int dimension, FaultList faults) {
    for (Given point : given) {
      if (point.entries() != dimension) {
        faults.add(
            point.origin(),
            "%s needs %s entries, as the mesh is %sD."
                .formatted(point.key(), dimension, dimension));
      }
    }
  }

  /** With three coordinates. */
  public double[] torqueAbout() {
    return Arrays.copyOf(torqueAbout, 3);
  }

  /** By their names, which are safe as those of files, in the case's order. */
  public Map<String, Segment> lines() {
    return lines;
  }
}
