package dev.solenoid.report;

import dev.solenoid.fault.Wording;
import dev.solenoid.measure.Reading;
import dev.solenoid.results.Sweep;
import dev.solenoid.results.SweepPoint;
import dev.solenoid.study.Rounds;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Shows how the chosen figures settle as the mesh is refined: a sweep over the number of cells. */
final class RoundPlots {
  private static final int MOST_PLOTS = 12;

  /** With a narrower range of cells, a logarithmic axis would have too few ticks. */
  private static final double LOGARITHMIC = 10;

  private static final String DECADES = "log10 of the mesh error";

  private RoundPlots() {}

  static void write(Markup page, Rounds rounds) {
    List<Rounds.Entry> history = rounds.history();
    List<String> names = history.get(0).figures().keySet().stream().limit(MOST_PLOTS).toList();
    page.raw("<h2>Convergence with the mesh</h2>\n");
    page.add(
        "<p>The target of {} was {}, after {}.</p>\n<div class='pair'>",
        Wording.number(rounds.target()),
        rounds.reached() ? "reached" : "not reached",
        Wording.count(history.size() - 1, "refinement"));
    Sweep sweep =
        new Sweep(
            List.of("cells"),
            history.stream().map(entry -> List.of(Long.toString(entry.cells()))).toList(),
            history.stream().map(RoundPlots::point).toList());
    SweepPlots plots = new SweepPlots(sweep, LOGARITHMIC);
    names.forEach(name -> plots.plot(page, name));
    if (history.stream().anyMatch(entry -> entry.meshError() > 0)) {
      plots.plot(page, DECADES);
    }
    page.raw("</div>\n");
    page.table(
        List.of("cells", "unknowns", "mesh error", "greatest relative bar", names.get(0)),
        history.stream().map(entry -> row(entry, names.get(0))).toList());
    page.raw(
        "<p class='note'>Error bars take a second solve, so only some meshes have them.</p>\n");
  }

  private static SweepPoint point(Rounds.Entry entry) {
    Map<String, Double> numbers = entry.numbers(Reading::value);
    entry.numbers(Reading::bar).forEach((name, bar) -> numbers.put(Sweep.barOf(name), bar));
    numbers.put(DECADES, entry.meshError() > 0 ? Math.log10(entry.meshError()) : Double.NaN);
    return new SweepPoint(true, numbers, List.of());
  }

  private static List<String> row(Rounds.Entry entry, String name) {
    return List.of(
        Report.count(entry.cells()),
        Report.count(entry.unknowns()),
        Double.isNaN(entry.meshError()) ? "" : Markup.number(entry.meshError(), 2),
        Double.isNaN(entry.error()) ? "" : Markup.number(entry.error(), 2),
        Objects.requireNonNull(entry.figures().get(name)).text(8, Markup::number));
  }
}
