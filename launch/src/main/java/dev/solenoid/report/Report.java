package dev.solenoid.report;

import dev.solenoid.element.Method;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.Course;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Table;
import dev.solenoid.results.Summary;
import dev.solenoid.results.Sweep;
import dev.solenoid.results.SweepPoint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code report.html}: the page of a run or of a sweep. */
public final class Report {

  /** A longer case is mostly probes, and is shown without its middle. */
  private static final int MOST_CASE_CHARACTERS = 100_000;

  /** What a study was made for. */
  private static final Set<Table> OF_STUDIES =
      Set.of(Table.PERMEABILITY, Table.PRINCIPAL, Table.RESISTANCE, Table.MOBILITY, Table.CENTRES);

  private static final Set<Table> BELOW_THE_PICTURES =
      Set.of(Table.PROBES, Table.ERRORS, Table.AREAS, Table.DOMAIN);

  private Report() {}

  /**
   * The page in UTF-8, from the summary and pictures of rank 0. Not collective.
   *
   * @param chronicle null for a steady flow
   */
  public static byte[] html(
      String caseName,
      String caseText,
      Summary summary,
      Pictures pictures,
      @Nullable Chronicle chronicle) {
    Markup page = Page.start(caseName);
    verdict(page, summary);
    Glance glance = new Glance(page, summary, pictures.roles);
    if (summary.figures().grids().stream().anyMatch(grid -> OF_STUDIES.contains(grid.table()))) {
      page.cards(glance.trust(percent(meshError(summary))));
      FigureTables.write(page, summary.figures(), OF_STUDIES::contains);
    } else {
      glance.ofFlow(percent(meshError(summary)));
    }
    notes(page, summary.notes());
    page.add(
        "</header>\n<h2>{}</h2>\n",
        chronicle == null ? "Walls and streamlines" : "Walls and streamlines at the end");
    SceneFigure.write(page, pictures.scene);
    FigureTables.write(
        page,
        summary.figures(),
        table ->
            table != Table.TRUST
                && !OF_STUDIES.contains(table)
                && !BELOW_THE_PICTURES.contains(table));
    if (chronicle != null) {
      chronicle.film().write(page);
      HistoryPlots.write(page, chronicle.history(), chronicle.end());
    }
    page.add("<h2>{}</h2>\n", chronicle == null ? "Flow" : "Flow at the end");
    FlowFigures.write(page, pictures.rasters);
    FlowFigures.writeScalars(page, pictures.rasters);
    summary.rounds().ifPresent(rounds -> RoundPlots.write(page, rounds));
    FlowFigures.writeMeshError(page, pictures.rasters);
    LinePlots.write(page, summary.named().lines());
    ParticlePlots.write(page, summary.named().particles());
    FigureTables.write(page, summary.figures(), BELOW_THE_PICTURES::contains);
    FigureTables.massBalance(page, pictures.balance);
    facts(page.raw("<h2>Solver</h2>\n"), summary, pictures.method);
    page.raw("<br><div class='pair'>");
    if (chronicle == null) {
      Charts.convergence(page, summary.convergence().history());
    }
    summary.convergence().steps().ifPresent(steps -> Charts.steps(page, steps));
    Charts.phases(page, summary.costs());
    SceneScripts.write(page.raw("</div>\n"));
    return end(page, caseText);
  }

  /** The page of a sweep. Not collective. */
  public static byte[] html(String caseName, String caseText, Sweep sweep) {
    Markup page = Page.start(caseName);
    long converged = sweep.points().stream().filter(SweepPoint::converged).count();
    page.add(
        "<p>A sweep by Solenoid over {}, of which {} converged. The mesh error estimates the relative error that the mesh leaves in the dissipation.</p>\n",
        Wording.count(sweep.points().size(), "point"),
        count(converged));
    Map<String, List<String>> pointsOfNote = new LinkedHashMap<>();
    for (int point = 0; point < sweep.points().size(); point++) {
      for (String note : sweep.points().get(point).notes()) {
        pointsOfNote.computeIfAbsent(note, first -> new ArrayList<>()).add(Integer.toString(point));
      }
    }
    notes(
        page,
        pointsOfNote.entrySet().stream()
            .map(
                note ->
                    (note.getValue().size() == 1 ? "Point " : "Points ")
                        + String.join(", ", note.getValue())
                        + ": "
                        + note.getKey())
            .toList());
    List<List<String>> rows = sweep.overview(reading -> reading.text(6, Markup::number));
    page.raw("</header>\n<h2>Points</h2>\n").table(rows.get(0), rows.subList(1, rows.size()));
    SweepPlots.write(page, sweep);
    return end(page, caseText);
  }

  private static byte[] end(Markup page, String caseText) {
    return Page.end(page.add("<h2>Case</h2>\n<pre>\n{}</pre>\n", shortened(caseText)));
  }

  private static String shortened(String text) {
    int half = MOST_CASE_CHARACTERS / 2;
    return text.length() <= MOST_CASE_CHARACTERS
        ? text
        : text.substring(0, half)
            + "\n# ... "
            + count(text.length() - 2L * half)
            + " characters are left out ...\n"
            + text.substring(text.length() - half);
  }

  private static double meshError(Summary summary) {
    return summary.figures().find(Measurement.MESH_ERROR).orElseThrow().rows()[0][0];
  }

  private static String percent(double share) {
    return Double.isNaN(share) ? "unknown" : Markup.number(100 * share, 2) + "%";
  }

  private static void verdict(Markup page, Summary summary) {
    Convergence convergence = summary.convergence();
    if (convergence.course().isPresent()) {
      Course course = convergence.course().get();
      page.add(
          "<p>A flow in time, solved by Solenoid in {} until t = {}. Figures are those at that time, unless they say otherwise. The mesh error, which estimates that of the dissipation in the worst step, is {}.</p>\n",
          Wording.count(course.steps(), "step"),
          Wording.number(course.time()),
          percent(meshError(summary)));
      return;
    }
    page.add(
        "<p>{} flow, solved by Solenoid to a relative residual of {}. The solver's own error in the velocity is about {}. The mesh error, which estimates that of the dissipation, is {}. {}</p>\n",
        convergence
            .steps()
            .map(steps -> steps.density() > 0 ? "Steady Navier-Stokes" : "Non-Newtonian Stokes")
            .orElse("Stokes"),
        Markup.number(convergence.residual(), 2),
        Markup.number(convergence.errorEstimate(), 1),
        percent(meshError(summary)),
        summary.figures().uncertainty().isPresent()
            ? "The error bars hold both; one of inf marks a figure that has no finite value."
            : "With --estimate, each figure gets an error bar.");
  }

  static void notes(Markup page, List<String> notes) {
    if (!notes.isEmpty()) {
      page.raw("<aside><h3>Notes</h3><ul>\n");
      notes.forEach(note -> page.add("<li>{}</li>\n", note));
      page.raw("</ul></aside>\n");
    }
  }

  private static void facts(Markup page, Summary summary, Method method) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("method", method.describe());
    facts.put(
        summary.mesh().dimension() == 2 ? "triangles" : "tetrahedra",
        count(summary.mesh().cells()));
    facts.put("unknowns", count(summary.unknowns()));
    facts.put("ranks", count(summary.ranks()));
    facts.put("linear solver", summary.convergence().linear().toString());
    facts.put("iterations", count(summary.convergence().iterations()));
    facts.put("time", Markup.number(summary.costs().totalSeconds(), 3) + " s");
    page.cards(facts);
  }

  static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }
}
