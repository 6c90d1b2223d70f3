package dev.solenoid.measure;

import dev.solenoid.fault.Wording;
import dev.solenoid.field.FieldRange;
import dev.solenoid.locate.Locations;
import dev.solenoid.problem.Discretisation;
import java.util.List;
import java.util.Map;

/**
 * What is measured of every flow. A new figure is a line here.
 *
 * @param boundaries what their figures were made from
 * @param notes what the user should know of the flow, in sentences
 */
public record Measurement(
    Figures figures, Map<String, BoundaryIntegrals> boundaries, List<String> notes) {

  /**
   * Collective.
   *
   * @param groups the named boundaries, with this rank's facets
   */
  public static Measurement of(Solution flow, Map<String, int[]> groups, double[] torqueAbout) {
    Figures figures = new Figures();
    figures.add(Figure.of("dissipation", flow.dissipation()).in(Table.DOMAIN, "dissipation"));
    figures.add(
        Figure.of("divergence", flow.divergence())
            .in(Table.DOMAIN, "divergence over gradient, L2 norms"));
    Throughflow through = Throughflow.of(flow, groups);
    through
        .pressureDrop()
        .ifPresent(
            drop ->
                figures.add(
                    Figure.of("pressure_drop", drop).in(Table.THROUGHFLOW, "pressure drop")));
    flow.reynoldsNumber()
        .ifPresent(
            number ->
                figures.add(
                    Figure.of("reynolds_number", number).in(Table.THROUGHFLOW, "Reynolds number")));
    Map<String, BoundaryIntegrals> boundaries = flow.integrate(groups);
    addBoundaries(boundaries, flow.discretisation().mesh().dimension(), torqueAbout, figures);
    flow.regionForces()
        .forEach(
            (name, force) ->
                figures
                    .group("regions")
                    .member(name)
                    .add(Figure.of("force", force).in(Table.REGIONS, "force")));
    return new Measurement(figures, boundaries, through.notes());
  }

  private static void addBoundaries(
      Map<String, BoundaryIntegrals> boundaries, int d, double[] about, Figures figures) {
    Figures group = figures.group("boundaries");
    Figure.Shape torque = d == 2 ? Figure.Shape.PLANAR_TORQUE : Figure.Shape.VECTOR;
    boundaries.forEach(
        (name, part) ->
            group
                .member(name)
                .add(Figure.of("area", part.area()).in(Table.AREAS, d == 2 ? "length" : "area"))
                .add(Figure.of("force", part.force()).in(Table.FORCES, "force"))
                .add(Figure.of("flux", part.flux()).in(Table.FORCES, "flow rate out"))
                .add(
                    Figure.of("mean_pressure", part.meanPressure())
                        .in(Table.PRESSURES, "mean pressure"))
                .add(
                    Figure.of("torque", torque, part.torque().about(about))
                        .in(Table.WALLS, "torque"))
                .add(Figure.of("mean_shear_stress", part.meanShear()).in(Table.WALLS, "mean shear"))
                .add(Figure.of("max_shear_stress", part.maxShear()).in(Table.WALLS, "max shear")));
    figures.remark(
        Table.FORCES,
        "Forces are those of the fluid on the boundary."
            + (d == 2 ? " Forces and flow rates are per unit depth." : ""));
    figures.remark(
        Table.WALLS,
        "Torques are those of the fluid on the boundary, about %s%s."
            .formatted(Wording.point(d, about), d == 2 ? ", per unit depth" : ""));
  }

  /** Adds the flow at some points. Collective. */
  public void addProbes(Solution flow, Locations locations) {
    Figures list = figures.list("probes");
    List<Probe> probes = flow.probe(locations);
    for (int i = 0; i < probes.size(); i++) {
      double[] point = locations.points().get(i);
      Probe probe = probes.get(i);
      Figures member =
          list.member(Integer.toString(i), () -> Wording.point(point.length, point))
              .add(Figure.of("point", point))
              .add(Figure.of("velocity", probe.velocity()).in(Table.PROBES, "velocity"))
              .add(Figure.of("pressure", probe.pressure()).in(Table.PROBES, "pressure"));
      if (probe.distance() > 0) {
        member.add(Figure.of("distance", probe.distance()));
      }
    }
  }

  /** Adds the distance from a known flow. Collective. */
  public void addErrors(Solution flow, ExactSolution exact) {
    ErrorNorms.of(flow, exact)
        .forEach(
            (name, norm) ->
                figures.group("errors").add(Figure.of(name, norm).in(Table.ERRORS, name)));
  }

  /** Adds the range of the stream function, where that is a scalar. Collective. */
  public void addStreamFunction(Solution flow) {
    Discretisation discretisation = flow.discretisation();
    flow.streamFunction()
        .filter(psi -> psi.components() == 1)
        .map(psi -> FieldRange.of(discretisation.mesh(), psi, discretisation.method().order() + 1))
        .ifPresent(
            range ->
                figures
                    .group("stream_function")
                    .add(Figure.of("min", range.min()).in(Table.DOMAIN, "least stream function"))
                    .add(
                        Figure.of("max", range.max())
                            .in(Table.DOMAIN, "greatest stream function")));
  }
}
