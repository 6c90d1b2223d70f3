package dev.solenoid.measure;

import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the {@link Goal}s that some names mean. Nothing here is collective. */
public final class Goals {
  /** A figure that may be zero is measured against this share of the largest of its kind. */
  private static final double LEAST_SHARE = 1e-3;

  /** The default of each study that has figures of its own. */
  private static final List<String> OF_STUDIES =
      List.of("permeability.tensor", "mobility.resistance");

  /** Figures that a fluid at rest lacks. */
  private static final List<String> OF_MOTION = List.of("pressure_drop", "stream_function");

  private final Map<List<String>, Figure> figures;
  private final Map<String, List<String>> paths = new LinkedHashMap<>();
  private final Map<String, Double> largest = new HashMap<>();
  private final Origin origin;

  /** Takes what to blame for a name. */
  public Goals(Figures all, Origin origin) {
    this.origin = origin;
    figures = all.byPath();
    figures.forEach(
        (path, figure) -> {
          String name = String.join(".", path);
          paths.put(name, path);
          if (isFinite(figure)) {
            Arrays.stream(figure.rows())
                .forEach(row -> largest.merge(Figures.kind(name), length(row), Math::max));
          }
        });
  }

  private static boolean isFinite(Figure figure) {
    Sensitivity sensitivity = figure.sensitivity();
    return sensitivity != null
        && figure.rows().length > 0
        && !Double.isInfinite(sensitivity.size())
        && !Double.isInfinite(sensitivity.local());
  }

  private static double length(double[] row) {
    return Arrays.stream(row).reduce(0, Math::hypot);
  }

  /** The names themselves, or the default if there are none. */
  public List<String> orDefault(List<String> names) {
    if (!names.isEmpty()) {
      return names;
    }
    Optional<String> own = OF_STUDIES.stream().filter(paths::containsKey).findFirst();
    if (own.isPresent() || isFinite(figure("dissipation"))) {
      return Stream.concat(
              Stream.of(own.orElse("dissipation")),
              paths.keySet().stream()
                  .filter(name -> name.matches(ScalarFigures.KEY + "\\.\\w+\\.mean")))
          .toList();
    }
    List<String> finite =
        paths.keySet().stream()
            .filter(
                name ->
                    isFinite(figure(name))
                        && (figure(name).key().equals("force") || name.startsWith("probes.")))
            .toList();
    if (finite.isEmpty()) {
      throw new InputException(
          origin
              + ": accuracy.target has nothing to aim at. The given velocity jumps, so the dissipation and all forces have no finite value. Name the figures that you need, such as a probe or the flow rate of a boundary.");
    }
    return finite;
  }

  /** Refuses what it can of some names, from the figures of the fluid at rest and of no study. */
  public void check(List<String> names, boolean isSteady) {
    Stream<String> later =
        Stream.concat(OF_MOTION.stream(), OF_STUDIES.stream()).map(Goals::firstKey);
    Set<String> unknown = later.collect(Collectors.toSet());
    named(
        (isSteady ? orDefault(names) : names)
            .stream()
                .filter(
                    name -> !unknown.contains(firstKey(name)) && !ScalarFigures.needsMotion(name))
                .toList());
  }

  private static String firstKey(String name) {
    return name.split("\\.", 2)[0];
  }

  /** A name is that of a figure, of a row of one, or of a single number. Throws all faults. */
  public List<Goal> named(List<String> names) {
    FaultList faults = new FaultList();
    Map<String, Goal> goals = new LinkedHashMap<>();
    for (String name : names) {
      String whole = figureOf(name);
      List<Goal> found =
          whole.isEmpty() || !isFinite(figure(whole)) ? List.of() : within(whole, name);
      found.forEach(goal -> goals.put(goal.name(), goal));
      if (found.isEmpty()) {
        faults.add(origin, "accuracy.figures: " + fault(name, whole));
      }
    }
    faults.throwIfAny();
    return List.copyOf(goals.values());
  }

  /** The longest start of a name that is a figure's; else empty. */
  private String figureOf(String name) {
    String start = name;
    while (!start.isEmpty() && !paths.containsKey(start)) {
      start = start.substring(0, Math.max(0, start.lastIndexOf('.')));
    }
    return start;
  }

  private Figure figure(String name) {
    return Objects.requireNonNull(figures.get(paths.get(name)));
  }

  private String fault(String name, String whole) {
    String quoted = "\"" + Wording.printable(name) + "\"";
    if (firstKey(name).equals("particles")) {
      return quoted + " has no error bar, since particles are followed only on the last mesh.";
    }
    if (whole.isEmpty() || isFinite(figure(whole))) {
      List<String> known = paths.keySet().stream().filter(each -> isFinite(figure(each))).toList();
      return "this run has no figure "
          + quoted
          + "."
          + Wording.suggestion(name, known)
          + " A name is a path in summary.json, such as \"boundaries.wall.force\" or \"boundaries.wall.force.x\".";
    }
    return figure(whole).sensitivity() == null
        ? quoted + " describes the computation, and has no error bar."
        : quoted
            + " has no finite value, so no mesh can give it. That is so where the given velocity jumps, and for the greatest shear at a sharp edge.";
  }

  private List<Goal> within(String whole, String name) {
    Figure figure = figure(whole);
    List<Goal> goals = new ArrayList<>();
    for (int i = 0; i < figure.rows().length; i++) {
      String row = whole + (figure.shape().isList() ? "." + i : "");
      boolean isAll = name.equals(whole) || name.equals(row);
      int[] columns = IntStream.range(0, figure.rows()[i].length).toArray();
      if (isAll && figure.shape() != Figure.Shape.MATRIX) {
        goals.add(goal(row, whole, i, columns));
        continue;
      }
      for (int j : columns) {
        if (isAll || name.equals(whole + figure.suffix(i, j))) {
          goals.add(goal(whole + figure.suffix(i, j), whole, i, new int[] {j}));
        }
      }
    }
    return goals;
  }

  private Goal goal(String name, String whole, int row, int[] columns) {
    Figure figure = figure(whole);
    double scale = figure.size(row, columns[0]);
    double own =
        figure.shape() == Figure.Shape.MATRIX
            ? scale
            : length(Arrays.stream(columns).mapToDouble(j -> figure.rows()[row][j]).toArray());
    // The entries of a body's matrices differ in their units.
    double kind =
        firstKey(name).equals("mobility") ? 0 : largest.getOrDefault(Figures.kind(whole), 0.0);
    return new Goal(
        name,
        Objects.requireNonNull(paths.get(whole)),
        figure,
        row,
        columns,
        Math.max(own, LEAST_SHARE * Math.max(kind, scale)));
  }
}
