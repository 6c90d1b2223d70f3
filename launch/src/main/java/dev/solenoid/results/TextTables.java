package dev.solenoid.results;

import dev.solenoid.fault.Wording;
import dev.solenoid.measure.Figure;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Reading;
import dev.solenoid.measure.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Figures as the terminal shows them. Scripts rely on this layout. */
public final class TextTables {
  private static final int LEAST_WIDTH = 15;

  private TextTables() {}

  /**
   * The tables, with a blank line between them. If a study has figures of its own, those of the
   * flow are left out, but for its accuracy.
   */
  public static String of(Figures figures, Figures study) {
    Set<Table> own = study.grids().stream().map(Figures.Grid::table).collect(Collectors.toSet());
    Predicate<Table> wanted = table -> own.isEmpty() || own.contains(table) || table == Table.TRUST;
    return figures.grids().stream()
        .filter(grid -> grid.table().isInTerminal() && wanted.test(grid.table()))
        .map(grid -> grid.table() == Table.PERMEABILITY ? permeability(grid, figures) : table(grid))
        .collect(Collectors.joining("\n"));
  }

  /** The tensor as a case file takes it, and the porosity. */
  private static String permeability(Figures.Grid tensor, Figures figures) {
    Figures group = Objects.requireNonNull(figures.groups().get("permeability"));
    Figure porosity = group.find("porosity").orElseThrow();
    double[][] bars = porosity.bars();
    return "permeability  %s\n%sporosity      %s\n"
        .formatted(
            rows(tensor, reading -> number(reading.value(), tensor.table().digits())),
            bars == null
                ? ""
                : "          +-  " + rows(tensor, each -> number(each.bar(), 2)) + "\n",
            new Reading(porosity.rows()[0][0], bars == null ? Double.NaN : bars[0][0])
                .text(6, (value, digits) -> String.format(Locale.ROOT, "%.6f", value)));
  }

  private static String rows(Figures.Grid matrix, Function<Reading, String> format) {
    return matrix.rows().stream()
        .map(row -> row.readings().stream().map(format).collect(Collectors.joining(", ", "[", "]")))
        .collect(Collectors.joining(", ", "[", "]"));
  }

  private static String table(Figures.Grid grid) {
    List<List<String>> lines = new ArrayList<>();
    lines.add(line(grid.table().rowHeading(), grid.headings()));
    grid.rows().forEach(row -> lines.add(line(row.label(), numbers(row, grid.table()))));
    return align(
            lines,
            grid.rows().stream()
                .flatMap(row -> row.readings().stream())
                .allMatch(each -> Double.isNaN(each.bar())))
        + Summary.leftOut(grid).map(sentence -> sentence + "\n").orElse("");
  }

  /** A row for each point. */
  public static String of(Sweep sweep) {
    return align(
        sweep.overview(reading -> reading.text(6, TextTables::number)).stream()
            .map(row -> line(row.get(0), row.subList(1, row.size())))
            .toList(),
        false);
  }

  /** The columns after the first may all have one width. */
  private static String align(List<List<String>> lines, boolean even) {
    int[] widths = new int[lines.stream().mapToInt(List::size).max().orElse(1)];
    for (List<String> line : lines) {
      for (int i = 0; i < line.size(); i++) {
        int length = line.get(i).length();
        int space = line.get(i).contains(" +- ") ? 3 : 1;
        widths[i] = Math.max(widths[i], i == 0 ? length : Math.max(LEAST_WIDTH, length + space));
      }
    }
    if (even) {
      Arrays.fill(widths, 1, widths.length, Arrays.stream(widths).skip(1).max().orElse(0));
    }
    StringBuilder text = new StringBuilder();
    for (List<String> line : lines) {
      for (int i = 0; i < line.size(); i++) {
        String padding = " ".repeat(widths[i] - line.get(i).length());
        text.append(i == 0 ? line.get(i) + padding : padding + line.get(i));
      }
      text.append('\n');
    }
    return text.toString();
  }

  private static List<String> line(String name, List<String> cells) {
    return Stream.concat(Stream.of(name), cells.stream()).map(Wording::printable).toList();
  }

  private static List<String> numbers(Figures.Row row, Table table) {
    return row.readings().stream()
        .map(
            each ->
                table == Table.ENDS
                    ? Long.toString((long) each.value())
                    : each.text(table.digits(), TextTables::number))
        .toList();
  }

  private static String number(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "unknown" : "inf";
    }
    return value == 0 ? "0" : String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
  }
}
