package dev.solenoid.results;

import dev.solenoid.fault.Wording;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Figures as the terminal shows them. Scripts rely on this layout. */
public final class TextTables {
  private static final int LEAST_WIDTH = 15;

  private TextTables() {}

  /** The tables, with a blank line between them. */
  public static String of(Figures figures) {
    return figures.grids().stream()
        .filter(grid -> grid.table().isInTerminal())
        .map(grid -> grid.table() == Table.PERMEABILITY ? permeability(grid, figures) : table(grid))
        .collect(Collectors.joining("\n"));
  }

  /** The tensor as a case file takes it, and the porosity. */
  private static String permeability(Figures.Grid tensor, Figures figures) {
    return String.format(
        Locale.ROOT,
        "permeability  %s\nporosity      %.6f\n",
        tensor.rows().stream()
            .map(row -> "[" + String.join(", ", numbers(row, tensor.table())) + "]")
            .collect(Collectors.joining(", ", "[", "]")),
        figures.byName().get("permeability.porosity"));
  }

  private static String table(Figures.Grid grid) {
    List<List<String>> lines = new ArrayList<>();
    lines.add(line(grid.table().rowHeading(), grid.headings()));
    grid.rows().forEach(row -> lines.add(line(row.label(), numbers(row, grid.table()))));
    return align(lines, true) + Summary.leftOut(grid).map(sentence -> sentence + "\n").orElse("");
  }

  /** A row for each point. */
  public static String of(Sweep sweep) {
    return align(
        sweep.overview(value -> number(value, 6)).stream()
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
        widths[i] = Math.max(widths[i], i == 0 ? length : Math.max(LEAST_WIDTH, length + 1));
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
    return row.values().doubleStream().mapToObj(value -> number(value, table.digits())).toList();
  }

  private static String number(double value, int digits) {
    return value == 0 ? "0" : String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
  }
}
