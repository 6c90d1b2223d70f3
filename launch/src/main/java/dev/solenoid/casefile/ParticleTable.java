package dev.solenoid.casefile;

import dev.solenoid.fault.Wording;
import dev.solenoid.model.Entries;
import dev.solenoid.particles.Release;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the {@code [particles.NAME]} tables. */
final class ParticleTable {
  private ParticleTable() {}

  static Entries<Release> read(Section tables) {
    Entries<Release> releases = new Entries<>();
    FileNames names = new FileNames("the particles' name is also their files'");
    for (String name : tables.names()) {
      Value value = tables.optional(name).orElseThrow();
      if (value.isTable()) {
        names.claim(name).ifPresent(value::refuse);
        releases = releases.with(name, release(name, value, value.section().orElseThrow()));
      } else {
        value.refuse(" must be a table. Give the particles a name, as in [particles.tracers].");
      }
    }
    return releases;
  }

  private static Release release(String name, Value whole, Section table) {
    Optional<Value> from = table.optional("from");
    Optional<Value> count = table.optional("count");
    Optional<Value> points = table.optional("points");
    if (from.isPresent() == points.isPresent()) {
      whole.refuse(" needs either from, the boundary by which they enter, or points.");
    } else if (points.isPresent()) {
      count.ifPresent(
          value -> value.refuse(" does not go with points, at each of which one starts."));
    }
    List<double[]> places =
        points
            .flatMap(
                list ->
                    list.list("an array of points", CaseReader::point)
                        .flatMap(
                            found ->
                                found.isEmpty() || found.size() > Release.MOST
                                    ? list.refuse(
                                        " must have from 1 to "
                                            + Wording.count(Release.MOST, "point")
                                            + ".")
                                    : Optional.of(found)))
            .orElse(List.of());
    Release release =
        new Release(
            name,
            from.flatMap(Value::name).orElse(""),
            points.isPresent()
                ? places.size()
                : count
                    .flatMap(value -> value.integer(1, Release.MOST))
                    .orElse(Release.DEFAULT_COUNT),
            places,
            table.optional("max_time").flatMap(Value::positive).orElse(0.0),
            bead(whole, table),
            table.origin());
    table.refuseOtherKeys();
    return release;
  }

  private static Release.@Nullable Bead bead(Value whole, Section table) {
    Optional<Value> diameter = table.optional("diameter");
    Optional<Value> density = table.optional("density");
    Optional<Value> gravity = table.optional("gravity");
    if (diameter.isEmpty() && density.isEmpty() && gravity.isEmpty()) {
      return null;
    }
    if (diameter.isEmpty() || density.isEmpty()) {
      whole.refuse(
          ": a bead needs both a diameter and a density. Tracers have neither, and no gravity.");
    }
    return new Release.Bead(
        diameter.flatMap(Value::positive).orElse(1.0),
        density.flatMap(Value::positive).orElse(1.0),
        gravity.flatMap(CaseReader::point).orElse(new double[0]));
  }
}
