package dev.solenoid.mesh.io;

import dev.solenoid.fault.Wording;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The zones of a Fluent file, which become groups once the file has given their names. */
final class FluentZones {
  private static final int INTERIOR = 2;
  private static final int WALL = 3;

  /** What Fluent's meshers call the faces that nobody has picked. */
  private static final String UNPICKED = "(?i)|.*interior.*|int_.*";

  private record Label(String kind, String name) {}

  private record Range(int zone, int last) {}

  private static final Label NO_LABEL = new Label("", "");

  private final Map<Integer, Label> labels = new TreeMap<>();
  private final TreeMap<Integer, Range> cellsFrom = new TreeMap<>();
  private final Map<Integer, Integer> conditions = new HashMap<>();
  private final Set<Integer> twoSided = new TreeSet<>();

  void label(int zone, String kind, String name) {
    labels.put(zone, new Label(kind, name));
  }

  void addCells(int zone, int first, int last) {
    cellsFrom.put(first, new Range(zone, last));
  }

  /** Takes a zone of faces, and whether all of them lie between two cells. */
  void addFaces(int zone, int condition, boolean isInside) {
    conditions.put(zone, condition);
    if (isInside) {
      twoSided.add(zone);
    }
  }

  /** The zone of a cell, or 0. */
  int ofCell(int cell) {
    Map.Entry<Integer, Range> range = cellsFrom.floorEntry(cell);
    return range != null && cell <= range.getValue().last() ? range.getValue().zone() : 0;
  }

  /** Whether a zone of faces is a boundary, or a surface that someone has named. */
  boolean isGroup(int zone) {
    return !(twoSided.contains(zone)
        && is(zone, INTERIOR)
        && labelOf(zone).name().matches(UNPICKED));
  }

  /** Names the groups, and notes where Fluent would keep the fluid out. */
  void describe(RawMesh mesh, int dimension) {
    List<String> solids = new ArrayList<>();
    List<String> baffles = new ArrayList<>();
    labels.forEach(
        (zone, label) -> {
          boolean ofFaces = conditions.containsKey(zone);
          mesh.nameGroup(ofFaces ? dimension - 1 : dimension, zone, label.name());
          if (!ofFaces && label.kind().equals("solid")) {
            solids.add(label.name());
          }
          if (is(zone, WALL) && (twoSided.contains(zone) || label.name().endsWith("-shadow"))) {
            baffles.add(label.name());
          }
        });
    String unnamed =
        conditions.keySet().stream()
            .filter(zone -> !twoSided.contains(zone) && !labels.containsKey(zone))
            .sorted()
            .map(String::valueOf)
            .collect(Collectors.joining(", "));
    if (!unnamed.isEmpty()) {
      mesh.note(
          "The file may be truncated, since these boundaries have only numbers: " + unnamed + ".");
    }
    if (!solids.isEmpty()) {
      mesh.note(
          "Solenoid takes every cell as fluid, also those of Fluent's solid zones: "
              + listed(solids)
              + ".");
    }
    if (!baffles.isEmpty()) {
      mesh.note(
          "Fluent's walls between two cells let the fluid through, unless the case makes them walls: "
              + listed(baffles)
              + ".");
    }
  }

  private static String listed(List<String> names) {
    return Wording.printable(String.join(", ", names));
  }

  private boolean is(int zone, int condition) {
    return conditions.getOrDefault(zone, 0) == condition;
  }

  private Label labelOf(int zone) {
    return labels.getOrDefault(zone, NO_LABEL);
  }
}
