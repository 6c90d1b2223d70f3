package dev.solenoid.mesh.io;

import dev.solenoid.fault.Wording;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The zones of a Fluent file, which become groups once the file has given their names. */
final class FluentZones {
  private static final int INTERIOR = 2;
  private static final int WALL = 3;
  private static final int JUMP = 14;
  private static final int AXIS = 37;
  private static final int SOLID = 17;

  /** What Fluent's meshers call the faces that nobody has picked. */
  private static final String UNPICKED = "(?i)|(default-)?interior([-:].*)?|int_.*";

  private record Label(String kind, String name) {}

  private record Range(int zone, int type, int last) {}

  private static final Label NO_LABEL = new Label("", "");

  private final Map<Integer, Label> labels = new TreeMap<>();
  private final TreeMap<Integer, Range> cellsFrom = new TreeMap<>();
  private final Map<Integer, Integer> conditions = new HashMap<>();
  private final Set<Integer> twoSided = new TreeSet<>();
  private final Set<Integer> withInner = new TreeSet<>();

  void label(int zone, String kind, String name) {
    labels.put(zone, new Label(kind, name));
  }

  void addCells(int zone, int type, int first, int last) {
    cellsFrom.put(first, new Range(zone, type, last));
  }

  /** Takes a zone of faces, and whether all of them lie between two cells. */
  void addFaces(int zone, int condition, boolean isInside) {
    conditions.put(zone, condition);
    if (isInside) {
      twoSided.add(zone);
    }
  }

  /** Takes a zone of which some face lies between two cells. */
  void addInner(int zone) {
    withInner.add(zone);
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
        && !isBarrier(zone)
        && labelOf(zone).name().matches(UNPICKED));
  }

  /** Names the groups, and notes where Fluent would solve another problem. */
  void describe(RawMesh mesh, int dimension) {
    labels.forEach(
        (zone, label) ->
            mesh.nameGroup(
                conditions.containsKey(zone) ? dimension - 1 : dimension, zone, label.name()));
    note(
        mesh,
        "The file may be truncated, since these boundaries have only numbers",
        conditions.keySet().stream()
            .filter(zone -> !twoSided.contains(zone) && !labels.containsKey(zone)));
    note(
        mesh,
        "Solenoid takes every cell as fluid, also those of Fluent's dead or solid zones",
        cellsFrom.values().stream()
            .filter(cells -> cells.type() == SOLID || isLabelled(cells.zone(), "solid|dead"))
            .map(Range::zone));
    note(
        mesh,
        "Fluent's walls and jumps between two cells let the fluid through freely, unless the case makes them walls",
        withInner.stream().filter(this::isBarrier));
    note(
        mesh,
        "Solenoid takes a 2D mesh as plane, and not as turned round Fluent's axis",
        conditions.keySet().stream()
            .filter(zone -> dimension == 2 && (is(zone, AXIS) || isLabelled(zone, "axis"))));
  }

  private void note(RawMesh mesh, String sentence, Stream<Integer> zones) {
    String names =
        zones
            .distinct()
            .sorted()
            .map(zone -> labels.containsKey(zone) ? labelOf(zone).name() : zone.toString())
            .collect(Collectors.joining(", "));
    if (!names.isEmpty()) {
      mesh.note(sentence + ": " + Wording.printable(names) + ".");
    }
  }

  private boolean isBarrier(int zone) {
    return is(zone, WALL) || is(zone, JUMP) || isLabelled(zone, "wall|porous-jump|fan|radiator");
  }

  private boolean isLabelled(int zone, String kinds) {
    return labelOf(zone).kind().matches(kinds);
  }

  private boolean is(int zone, int condition) {
    return conditions.getOrDefault(zone, 0) == condition;
  }

  private Label labelOf(int zone) {
    return labels.getOrDefault(zone, NO_LABEL);
  }
}
