package dev.solenoid.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.solenoid.element.Method;
import dev.solenoid.fault.Wording;
import dev.solenoid.files.Digest;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.Course;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Solution;
import dev.solenoid.measure.Table;
import dev.solenoid.results.Summary;
import dev.solenoid.results.Sweep;
import dev.solenoid.results.SweepPoint;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code report.html}: one page that needs no network. Its only script plays a {@link Film}. */
public final class Report {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en"><head><meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy"
        content="default-src 'none'; img-src data:; style-src 'unsafe-inline'{}">
      <style>
      body { max-width: 1040px; margin: 32px auto; padding: 0 20px; color: #1d2433;
        background: #fff; font: 15px/1.45 system-ui, sans-serif; }
      h1 { margin: 0; font-size: 28px; overflow-wrap: anywhere; }
      h2 { margin: 32px 0 10px; font-size: 19px; color: #22559c; }
      h3 { margin: 0 0 2px; font-size: 15px; }
      h3 span { font-weight: normal; }
      h3 span, figcaption, .note, dt, th { color: #5a6478; }
      figcaption, .note, dt { font-size: 13px; }
      header p { margin: 4px 0 16px; }
      aside { margin: 0 0 16px; padding: 12px 18px; border-left: 4px solid #c77700;
        background: #fff6e5; overflow-wrap: anywhere; }
      aside ul { margin: 0; padding-left: 18px; }
      dl { display: flex; flex-wrap: wrap; gap: 10px 32px; justify-content: space-between;
        margin: 0; padding: 12px 18px; border-radius: 6px; background: #f2f5fa; }
      dd { margin: 0; font-size: 17px; font-weight: 600; }
      .scroll { overflow-x: auto; }
      table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
      th, td { padding: 5px 10px; border-bottom: 1px solid #e1e5ee; text-align: right;
        white-space: pre; }
      th:first-child, td:first-child { padding-left: 0; text-align: left; }
      .pair { display: grid; gap: 0 20px;
        grid-template-columns: repeat(auto-fit, minmax(min(100%, 340px), 1fr)); }
      section { min-width: 0; }
      figure { margin: 0 0 20px; break-inside: avoid; }
      svg { display: block; width: 100%; overflow: visible; font-size: 12px; fill: #384157; }
      .axis { fill: none; stroke: #7b8498; }
      .grid { stroke: #e1e5ee; }
      .curve { fill: none; stroke: #22559c; stroke-width: 2; stroke-linejoin: round;
        stroke-linecap: round; }
      .v { stroke: #c77700; }
      .w { stroke: #1b8fa8; stroke-dasharray: 5 5; }
      .line { margin: 0 0 8px; font-size: 17px; overflow-wrap: anywhere; }
      .line span { font-size: 15px; }
      .bar { fill: #1b8fa8; }
      .player { display: flex; gap: 14px; align-items: center; font-variant-numeric: tabular-nums; }
      .player input { flex: 1; }
      .player button { width: 70px; padding: 4px; font: inherit; }
      .player > span { width: 110px; }
      .error-bar { fill: none; stroke-width: 1.5; }
      pre { padding: 14px 18px; border-radius: 6px; background: #f2f5fa; font-size: 13px;
        white-space: pre-wrap; overflow-wrap: anywhere; }
      </style>
      """;

  /** A longer case is mostly probes, and is shown without its middle. */
  private static final int MOST_CASE_CHARACTERS = 100_000;

  private static final Set<Table> BELOW_THE_PICTURES =
      Set.of(Table.PROBES, Table.ERRORS, Table.AREAS, Table.DOMAIN);

  private Report() {}

  /** Samples the solution for the pictures, and perhaps its mesh. Collective. */
  public static Pictures draw(Solution solution, boolean withMesh) {
    Rasteriser rasteriser = new Rasteriser(solution, withMesh);
    List<Raster> rasters = new ArrayList<>();
    for (View view : View.of(solution.discretisation().mesh())) {
      rasteriser.draw(view).ifPresent(rasters::add);
    }
    return new Pictures(solution.discretisation().method(), MassBalance.of(solution), rasters);
  }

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
    Markup page =
        start(
            caseName,
            chronicle == null
                ? ""
                : "; script-src 'sha256-"
                    + Base64.getEncoder()
                        .encodeToString(HexFormat.of().parseHex(Digest.of(Film.SCRIPT)))
                    + "'");
    verdict(page, summary);
    notes(page, summary.notes());
    facts(page, summary, pictures.method());
    page.raw("</header>\n");
    FigureTables.write(
        page,
        summary.figures(),
        table -> table != Table.TRUST && !BELOW_THE_PICTURES.contains(table));
    if (chronicle != null) {
      chronicle.film().write(page);
      HistoryPlots.write(page, chronicle.history(), chronicle.end());
    }
    page.add("<h2>{}</h2>\n", chronicle == null ? "Flow" : "Flow at the end");
    FlowFigures.write(page, pictures.rasters());
    FlowFigures.writeScalars(page, pictures.rasters());
    summary.rounds().ifPresent(rounds -> RoundPlots.write(page, rounds));
    FlowFigures.writeMeshError(page, pictures.rasters());
    LinePlots.write(page, summary.named().lines());
    ParticlePlots.write(page, summary.named().particles());
    FigureTables.write(page, summary.figures(), BELOW_THE_PICTURES::contains);
    FigureTables.massBalance(page, pictures.balance());
    page.raw("<h2>Solver</h2>\n<div class='pair'>");
    if (chronicle == null) {
      Charts.convergence(page, summary.convergence().history());
    }
    summary.convergence().steps().ifPresent(steps -> Charts.steps(page, steps));
    Charts.phases(page, summary.costs());
    return end(page.raw("</div>\n"), caseText);
  }

  /** The page of a sweep. Not collective. */
  public static byte[] html(String caseName, String caseText, Sweep sweep) {
    Markup page = start(caseName, "");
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

  private static Markup start(String caseName, String allowedScripts) {
    return new Markup()
        .raw(HEAD.replace("{}", allowedScripts))
        .add(
            "<title>{} – Solenoid</title></head>\n<body><header><h1>{}</h1>\n", caseName, caseName);
  }

  private static byte[] end(Markup page, String caseText) {
    page.add("<h2>Case</h2>\n<pre>\n{}</pre>\n</body></html>\n", shortened(caseText));
    return page.toString().getBytes(UTF_8);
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

  private static void notes(Markup page, List<String> notes) {
    if (!notes.isEmpty()) {
      page.raw("<aside><h3>Notes</h3><ul>\n");
      notes.forEach(note -> page.add("<li>{}</li>\n", note));
      page.raw("</ul></aside>\n");
    }
  }

  private static void facts(Markup page, Summary summary, Method method) {
    String fact = "<div><dt>{}</dt><dd>{}</dd></div>";
    page.raw("<dl>");
    page.add(fact, "mesh error", percent(meshError(summary)));
    page.add(fact, "method", method.describe());
    page.add(
        fact,
        summary.mesh().dimension() == 2 ? "triangles" : "tetrahedra",
        count(summary.mesh().cells()));
    page.add(fact, "unknowns", count(summary.unknowns()));
    page.add(fact, "ranks", count(summary.ranks()));
    page.add(fact, "linear solver", summary.convergence().linear().toString());
    page.add(fact, "iterations", count(summary.convergence().iterations()));
    page.add(fact, "time", Markup.number(summary.costs().totalSeconds(), 3) + " s");
    page.raw("</dl>\n");
  }

  static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }
}
