package dev.solenoid.casefile;

import static java.util.Objects.requireNonNull;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.FaultList;
import dev.solenoid.locate.Plane;
import dev.solenoid.mesh.Triples;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** {@code [output.slices]}: the planes on which the report shows a 3D flow. */
public final class SliceTable {
  /** Each takes up to a megabyte of the report. */
  private static final int MOST = 12;

  private final Map<String, Plane> planes = new LinkedHashMap<>();
  private final Map<String, Value> written = new LinkedHashMap<>();

  /** Reads its key of the {@code [output]} table. */
  SliceTable(Section output) {
    Section table = output.section("slices");
    for (String name : table.names()) {
      Value value = table.optional(name).orElseThrow();
      written.put(name, value);
      if (value.isTable()) {
        plane(value).ifPresent(plane -> planes.put(name, plane));
      } else {
        value.refuse(" must be a table. Give each slice a name, as in [output.slices.throat].");
      }
    }
    if (planes.size() > MOST) {
      output
          .optional("slices")
          .orElseThrow()
          .refuse(" has " + planes.size() + " slices, but may have at most " + MOST + ".");
    }
  }

  private static Optional<Plane> plane(Value value) {
    Section table = value.section().orElseThrow();
    Optional<double[]> point = table.required("point", "[0, 0, 0]").flatMap(CaseReader::point);
    Optional<double[]> normal = table.required("normal", "[1, 0, 0]").flatMap(CaseReader::point);
    table.refuseOtherKeys();
    if (point.isEmpty() || normal.isEmpty()) {
      return Optional.empty();
    }
    if (point.get().length != 3 || normal.get().length != 3) {
      return value.refuse(
          ": point and normal need 3 entries. A 2D mesh is shown whole; for a cut through it, use output.lines.");
    }
    double largest = Arrays.stream(normal.get()).map(Math::abs).max().orElseThrow();
    return largest == 0
        ? value.refuse(".normal is zero, and so has no direction.")
        : Optional.of(
            new Plane(
                point.get(),
                Triples.unit(Arrays.stream(normal.get()).map(x -> x / largest).toArray())));
  }

  /** Adds a fault for each slice that would be blank. Collective. */
  void check(DistributedMesh mesh, FaultList faults) {
    planes.forEach(
        (name, plane) -> {
          Value value = requireNonNull(written.get(name));
          if (mesh.dimension() == 2) {
            faults.add(
                value.origin(),
                value.key()
                    + " needs a 3D mesh. A 2D one is shown whole; for a cut through it, use output.lines.");
          } else if (!plane.cuts(mesh)) {
            faults.add(
                value.origin(),
                value.key() + " misses the mesh. Its point is in the case's units, after scale.");
          }
        });
  }

  /** By their names, in the case's order. */
  public Map<String, Plane> planes() {
    return planes;
  }
}
