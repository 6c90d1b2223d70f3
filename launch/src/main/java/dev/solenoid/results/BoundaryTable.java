package dev.solenoid.results;

import dev.solenoid.fault.Wording;
import dev.solenoid.stokes.BoundaryIntegrals;
import dev.solenoid.stokes.PermeabilityTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The results as text: a row for each boundary, probe and error norm. */
public final class BoundaryTable {
  private static final List<String> AXES = List.of("x", "y", "z");
  private static final double[] NONE = {};

  private BoundaryTable() {}

  public static String format(int dimension, Summary.Figures figures) {
    List<List<String>> boundaries = new ArrayList<>();
    boundaries.add(header("boundary", "force", dimension, "flow rate out"));
    figures
        .boundaries()
        .forEach(
            (name, integrals) -> boundaries.add(row(name, integrals.force(), integrals.flux())));

    List<List<String>> probes = new ArrayList<>();
    probes.add(header("probe", "velocity", dimension, "pressure"));
    for (Summary.Sample sample : figures.listedProbes()) {
      probes.add(
          row(
              Wording.point(dimension, sample.point()),
              sample.value().velocity(),
              sample.value().pressure()));
    }
    List<List<String>> errors = new ArrayList<>(List.of(List.of("error", "L2 norm")));
    figures.errors().forEach((name, norm) -> errors.add(List.of(name, number(norm))));
    String unlisted = figures.unlistedProbes().map(sentence -> sentence + "\n").orElse("");
    return Stream.of(
            align(boundaries),
            align(regions(dimension, figures)),
            align(walls(dimension, figures)),
            align(probes) + unlisted,
            align(errors),
            align(pressures(figures)),
            align(overall(figures)))
        .filter(table -> !table.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  /** The tensor as a case file takes it, its principal values, and the porosity. */
  public static String format(PermeabilityTensor measured) {
    int dimension = measured.rows().length;
    List<List<String>> principal =
        new ArrayList<>(List.of(header("principal", "direction", dimension, "permeability")));
    for (int i = 0; i < dimension; i++) {
      principal.add(
          row(
              Integer.toString(i + 1),
              measured.principalDirections()[i],
              measured.principalValues()[i]));
    }
    String rows =
        Arrays.stream(measured.rows())
            .map(
                row ->
                    Arrays.stream(row)
                        .mapToObj(BoundaryTable::number)
                        .collect(Collectors.joining(", ", "[", "]")))
            .collect(Collectors.joining(", ", "[", "]"));
    return String.format(
        Locale.ROOT,
        "permeability  %s\nporosity      %.6f\n\n%s",
        rows,
        measured.porosity(),
        align(principal));
  }

  private static List<List<String>> regions(int dimension, Summary.Figures figures) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(header("porous region", "force", dimension, "").subList(0, dimension + 1));
    figures
        .regionForces()
        .forEach((name, force) -> rows.add(row(name, force, 0).subList(0, dimension + 1)));
    return rows;
  }

  private static List<List<String>> pressures(Summary.Figures figures) {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("boundary", "mean pressure")));
    // A level such as the atmosphere's takes up the first six digits.
    figures
        .boundaries()
        .forEach(
            (name, part) ->
                rows.add(
                    List.of(
                        Wording.printable(name),
                        String.format(Locale.ROOT, "%.10e", part.meanPressure()))));
    return rows;
  }

  private static List<List<String>> overall(Summary.Figures figures) {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("whole flow", "value")));
    figures.overall().forEach((name, value) -> rows.add(row(name, NONE, value)));
    return rows;
  }

  /** A table of its own, since one for all would be too wide for a terminal. */
  private static List<List<String>> walls(int dimension, Summary.Figures figures) {
    int firstAxis = dimension == 2 ? 2 : 0;
    List<String> header = new ArrayList<>(List.of("boundary"));
    AXES.subList(firstAxis, 3).forEach(axis -> header.add("torque " + axis));
    header.addAll(List.of("mean shear", "max shear"));
    List<List<String>> rows = new ArrayList<>(List.of(header));
    for (Map.Entry<String, BoundaryIntegrals> entry : figures.boundaries().entrySet()) {
      BoundaryIntegrals part = entry.getValue();
      double[] torque = Arrays.copyOfRange(figures.torque(part), firstAxis, 3);
      List<String> row = row(entry.getKey(), torque, part.meanShear());
      row.add(number(part.maxShear()));
      rows.add(row);
    }
    return rows;
  }

  private static List<String> header(String first, String vector, int dimension, String last) {
    List<String> cells = new ArrayList<>(List.of(first));
    AXES.subList(0, dimension).forEach(axis -> cells.add(vector + " " + axis));
    cells.add(last);
    return cells;
  }

  private static List<String> row(String name, double[] vector, double scalar) {

    List<String> cells = new ArrayList<>(List.of(Wording.printable(name)));
    for (double component : vector) {
      cells.add(number(component));
    }
    cells.add(number(scalar));
    return cells;
  }

  private static String number(double value) {
    return value == 0 ? "0" : String.format(Locale.ROOT, "%.5e", value);
  }

  /** Nothing for a header without rows. */
  private static String align(List<List<String>> rows) {
    if (rows.size() == 1) {
      return "";
    }
    int nameWidth = rows.stream().mapToInt(row -> row.get(0).length()).max().orElse(0);
    int width =
        rows.stream()
            .flatMap(row -> row.stream().skip(1))
            .mapToInt(cell -> Math.max(15, cell.length() + 1))
            .max()
            .orElse(0);
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      text.append(row.get(0)).append(" ".repeat(nameWidth - row.get(0).length()));
      for (String cell : row.subList(1, row.size())) {
        text.append(" ".repeat(width - cell.length())).append(cell);
      }
      text.append('\n');
    }
    return text.toString();
  }
}
