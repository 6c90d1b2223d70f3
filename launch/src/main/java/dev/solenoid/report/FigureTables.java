package dev.solenoid.report;

import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Table;
import dev.solenoid.results.Summary;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The sections of the report that list figures. */
final class FigureTables {
  private FigureTables() {}

  /** Writes those of some tables. */
  static void write(Markup page, Figures figures, Predicate<Table> wanted) {
    for (Figures.Grid grid : figures.grids()) {
      Table table = grid.table();
      if (wanted.test(table)) {
        List<String> header = row(table.rowHeading(), grid.headings().stream());
        List<List<String>> rows =
            grid.rows().stream()
                .map(
                    row ->
                        row(
                            row.label(),
                            row.readings().stream()
                                .map(each -> each.text(table.digits(), Markup::number))))
                .toList();
        page.add("<h2>{}</h2>\n", table.title()).table(header, rows);
        Stream.concat(figures.remarkOn(table).stream(), Summary.leftOut(grid).stream())
            .forEach(remark -> page.add("<p class='note'>{}</p>\n", remark));
      }
    }
  }

  private static List<String> row(String name, Stream<String> cells) {
    return Stream.concat(Stream.of(name), cells).toList();
  }

  static void massBalance(Markup page, MassBalance balance) {
    page.raw("<h2>Mass balance</h2>\n")
        .table(
            List.of(),
            List.of(
                List.of("flow rate in", Markup.number(balance.in(), 6)),
                List.of("flow rate out", Markup.number(balance.out(), 6)),
                List.of("out less in", Markup.number(balance.out() - balance.in(), 2))));
  }
}
