package dev.solenoid.scaling;

import dev.solenoid.results.Csv;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** An experiment's results as text. */
final class PointTables {
  private PointTables() {}

  /** Scripts rely on these columns. */
  static String csv(List<Row> rows) {
    StringBuilder text =
        new StringBuilder(
            "variant,mesh,refine,cells,ranks,unknowns,iterations,total_seconds,setup_seconds,solve_seconds,efficiency,oversubscribed,status\n");
    for (Row row : rows) {
      Point point = row.point();
      text.append(
          String.format(
              Locale.ROOT,
              "%s,%s,%d,%d,%d,%s,%s,%b,%s\n",
              Csv.text(point.variant()),
              Csv.text(String.valueOf(point.mesh().getFileName())),
              point.refinements(),
              point.cells(),
              point.ranks(),
              figures(row, "%d,%d,%.6f,%.6f,%.6f").orElse(",,,,"),
              number(row.efficiency(rows), "%.4f"),
              point.oversubscribed(),
              row.status().word()));
    }
    return text.toString();
  }

  static String markdown(List<Row> rows) {
    boolean strong = rows.stream().anyMatch(row -> row.point().fixedSize());
    StringBuilder text =
        new StringBuilder(
                "| variant | cells | ranks | unknowns | iterations | total (s) | set-up (s) | solve (s) |")
            .append(strong ? " speed-up | efficiency |" : "")
            .append(" note |\n|---|")
            .append("--:|".repeat(strong ? 9 : 7))
            .append("---|\n");
    for (Row row : rows) {
      Point point = row.point();
      text.append(
          String.format(
              Locale.ROOT,
              "| %s | %,d | %d%s | %s%s | %s |\n",
              markdownText(point.variant()),
              point.cells(),
              point.ranks(),
              point.oversubscribed() ? "*" : "",
              figures(row, "%,d | %d | %.2f | %.2f | %.2f").orElse(" | | | | "),
              strong ? gains(row, rows) : "",
              row.status() == Row.Status.SOLVED ? "" : row.status().word()));
    }
    if (rows.stream().anyMatch(row -> row.point().oversubscribed())) {
      text.append("\n\\* More ranks than cores: these times say nothing about scaling.\n");
    }
    return text.toString();
  }

  private static String gains(Row row, List<Row> rows) {
    return " | " + number(row.speedUp(rows), "%.2f") + " | " + number(row.efficiency(rows), "%.2f");
  }

  private static String number(Optional<Double> figure, String layout) {
    return figure.map(value -> String.format(Locale.ROOT, layout, value)).orElse("");
  }

  private static Optional<String> figures(Row row, String layout) {
    return row.measurement()
        .map(
            m ->
                String.format(
                    Locale.ROOT,
                    layout,
                    m.unknowns(),
                    m.iterations(),
                    m.total(),
                    m.setUp(),
                    m.solve()));
  }

  private static String markdownText(String text) {
    return text.replaceAll("[\\\\`*_\\[\\]<>|&~$]", "\\\\$0").replaceAll("\\p{Cntrl}", " ");
  }
}
