package dev.solenoid.report;

import dev.solenoid.fault.Wording;
import dev.solenoid.results.Summary;
import dev.solenoid.measure.BoundaryIntegrals;
import dev.solenoid.study.PermeabilityTensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The sections of the report that list a summary's figures. */
final class FigureTables {
  private static final int DIGITS = 6;

  private FigureTables() {}

  static void boundaries(Markup page, Summary summary) {
    int dimension = summary.mesh().dimension();
    List<String> header = header("boundary", "force", dimension);
    header.addAll(List.of("flow rate out", "mean pressure", dimension == 2 ? "length" : "area"));
    List<List<String>> rows = new ArrayList<>();
    for (Map.Entry<String, BoundaryIntegrals> entry : summary.figures().boundaries().entrySet()) {
      BoundaryIntegrals part = entry.getValue();
      rows.add(row(entry.getKey(), part.force(), part.flux(), part.meanPressure(), part.area()));
    }
    page.raw("<h2>Forces and flow rates</h2>\n").table(header, rows);
    page.add(
        "<p class='note'>Forces are those of the fluid on the boundary{}.</p>\n",
        dimension == 2 ? ". Forces and flow rates are per unit depth" : "");
  }

  static void regions(Markup page, Summary summary) {
    List<List<String>> rows = new ArrayList<>();
    summary.figures().regionForces().forEach((name, force) -> rows.add(row(name, force)));
    if (!rows.isEmpty()) {
      page.raw("<h2>Forces on porous regions</h2>\n")
          .table(header("region", "force", summary.mesh().dimension()), rows);
    }
  }

  static void permeability(Markup page, PermeabilityTensor measured) {
    int dimension = measured.rows().length;
    List<List<String>> tensor = new ArrayList<>();
    List<List<String>> principal = new ArrayList<>();
    for (int i = 0; i < dimension; i++) {
      tensor.add(row("flow " + FlowFigures.AXES.get(i), measured.rows()[i]));
      principal.add(
          row(
              Markup.number(measured.principalValues()[i], DIGITS),
              measured.principalDirections()[i]));
    }
    page.raw("<h2>Permeability</h2>\n").table(header("tensor", "force", dimension), tensor);
    page.table(header("principal value", "direction", dimension), principal);
    page.add(
        "<p class='note'>The porosity is {}. The velocity is averaged over the whole cell, solid included. The flow below is that under a unit force along the first periodic direction.</p>\n",
        Markup.number(measured.porosity(), DIGITS));
  }

  static void walls(Markup page, Summary summary) {
    int dimension = summary.mesh().dimension();
    Summary.Figures figures = summary.figures();
    int firstAxis = dimension == 2 ? 2 : 0;
    List<String> header = new ArrayList<>(List.of("boundary"));
    FlowFigures.AXES.subList(firstAxis, 3).forEach(axis -> header.add("torque " + axis));
    header.addAll(List.of("mean shear stress", "max shear stress"));
    List<List<String>> rows = new ArrayList<>();
    for (Map.Entry<String, BoundaryIntegrals> entry : figures.boundaries().entrySet()) {
      BoundaryIntegrals part = entry.getValue();
      double[] torque = Arrays.copyOfRange(figures.torque(part), firstAxis, 3);
      rows.add(row(entry.getKey(), torque, part.meanShear(), part.maxShear()));
    }
    page.raw("<h2>Torques and wall shear</h2>\n").table(header, rows);
    page.add(
        "<p class='note'>Torques are those of the fluid on the boundary, about {}{}.</p>\n",
        Wording.point(dimension, figures.torqueAbout()),
        dimension == 2 ? ", per unit depth" : "");
  }

  static void massBalance(Markup page, Summary summary, MassBalance balance) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("flow rate in", balance.in()));
    rows.add(row("flow rate out", balance.out()));
    rows.add(List.of("out less in", Markup.number(balance.out() - balance.in(), 2)));
    rows.add(
        List.of(
            "divergence over gradient, L2 norms",
            Markup.number(summary.figures().divergence(), 2)));
    page.raw("<section><h2>Mass balance</h2>\n").table(List.of(), rows);
    page.raw("</section>\n");
  }

  static void flow(Markup page, Summary.Figures figures) {
    List<List<String>> rows = new ArrayList<>();
    figures.overall().forEach((name, value) -> rows.add(row(name, value)));
    rows.add(row("dissipation", figures.dissipation()));
    if (figures.streamFunction().isPresent()) {
      rows.add(row("least stream function", figures.streamFunction().get().min()));
      rows.add(row("greatest stream function", figures.streamFunction().get().max()));
    }
    for (Map.Entry<String, Double> error : figures.errors().entrySet()) {
      rows.add(row("L2 error: " + error.getKey(), error.getValue()));
    }
    page.raw("<section><h2>Whole domain</h2>\n").table(List.of(), rows);
    page.raw("</section>\n");
  }

  static void probes(Markup page, Summary summary) {
    int dimension = summary.mesh().dimension();
    List<List<String>> rows = new ArrayList<>();
    for (Summary.Sample sample : summary.figures().listedProbes()) {
      String point = Wording.point(dimension, sample.point());
      rows.add(row(point, sample.value().velocity(), sample.value().pressure()));
    }
    if (!rows.isEmpty()) {
      List<String> header = header("point", "velocity", dimension);
      header.add("pressure");
      page.raw("<h2>Probes</h2>\n").table(header, rows);
      summary
          .figures()
          .unlistedProbes()
          .ifPresent(rest -> page.add("<p class='note'>{}</p>\n", rest));
    }
  }

  private static List<String> header(String first, String vector, int dimension) {
    List<String> cells = new ArrayList<>(List.of(first));
    for (String axis : FlowFigures.AXES.subList(0, dimension)) {
      cells.add(vector + " " + axis);
    }
    return cells;
  }

  private static List<String> row(String name, double value) {
    return List.of(name, Markup.number(value, DIGITS));
  }

  private static List<String> row(String name, double[] vector, double... scalars) {
    List<String> cells = new ArrayList<>(List.of(name));
    for (double[] values : List.of(vector, scalars)) {
      for (double value : values) {
        cells.add(Markup.number(value, DIGITS));
      }
    }
    return cells;
  }
}
