package dev.solenoid.measure;

import dev.solenoid.fault.Wording;
import dev.solenoid.field.FieldRange;
import dev.solenoid.locate.Locations;
import java.util.ArrayList;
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
  public static final String MESH_ERROR = "mesh_error";
  public static final String PRESSURE_DROP = "pressure_drop";

  /**
   * Collective.
   *
   * @param groups the named boundaries, with this rank's facets
   */
  public static Measurement of(Solution flow, Map<String, int[]> groups, double[] torqueAbout) {
    Figures figures = new Figures();
    MeshError error = flow.meshError();
    Map<String, BoundaryIntegrals> boundaries = flow.integrate(groups);
    BoundarySensitivities errors = new BoundarySensitivities(flow, groups, boundaries, torqueAbout);
    figures.add(
        Figure.of("dissipation", flow.dissipation())
            .in(Table.DOMAIN, "dissipation")
            .with(Sensitivity.OWN_SIZE.unboundedIf(error.jumps().exist())));
    figures.add(
        Figure.of("divergence", flow.divergence())
            .in(Table.DOMAIN, "divergence over gradient, L2 norms")
            .withoutBar());
    figures.add(Figure.of(MESH_ERROR, error.total()).in(Table.TRUST, "mesh error").withoutBar());
    Throughflow through = Throughflow.of(flow, groups);
    boolean dropIsUnbounded =
        through.pressureDrop().isPresent()
            && through.passages().keySet().stream().anyMatch(errors::isAtJump);
    through
        .pressureDrop()
        .ifPresent(
            drop ->
                figures.add(
                    Figure.of(PRESSURE_DROP, drop)
                        .in(Table.THROUGHFLOW, "pressure drop")
                        .with(
                            Sensitivity.of(Math.max(Math.abs(drop), flow.scales().stress()))
                                .unboundedIf(dropIsUnbounded))));
    flow.reynoldsNumber()
        .ifPresent(
            number ->
                figures.add(
                    Figure.of("reynolds_number", number).in(Table.THROUGHFLOW, "Reynolds number")));
    figures.add(
        Figure.of("rms_speed", new VolumeIntegrals(flow.discretisation(), flow.fields()).rmsSpeed())
            .in(Table.DOMAIN, "root mean square speed"));
    addBoundaries(flow, boundaries, errors, torqueAbout, figures);
    flow.regionForces()
        .forEach(
            (name, force) ->
                figures
                    .group("regions")
                    .member(name)
                    .add(Figure.of("force", force).in(Table.REGIONS, "force")));
    List<String> notes = new ArrayList<>(through.notes());
    if (flow.convergence().converged()) {
      errors.note(dropIsUnbounded).ifPresent(notes::add);
    }
    notes.addAll(error.notes());
    for (int scalar = 0; scalar < flow.scalars().count(); scalar++) {
      ScalarFigures own = new ScalarFigures(flow, scalar);
      own.addTo(figures, groups);
      notes.addAll(flow.convergence().converged() ? own.notes() : List.of());
    }
    return new Measurement(figures, boundaries, List.copyOf(notes));
  }

  private static void addBoundaries(
      Solution flow,
      Map<String, BoundaryIntegrals> boundaries,
      BoundarySensitivities errors,
      double[] about,
      Figures figures) {
    int d = flow.discretisation().mesh().dimension();
    Figures group = figures.group("boundaries");
    Figure.Shape torque = d == 2 ? Figure.Shape.PLANAR_TORQUE : Figure.Shape.VECTOR;
    boundaries.forEach(
        (name, part) ->
            group
                .member(name)
                .add(
                    Figure.of("area", part.area())
                        .in(Table.AREAS, d == 2 ? "length" : "area")
                        .with(new Sensitivity(0, part.area() * flow.meshError().ofShape())))
                .add(
                    Figure.of("force", part.load().force())
                        .in(Table.FORCES, "force")
                        .with(errors.ofForce(name)))
                .add(
                    Figure.of("flux", part.flux())
                        .in(Table.FORCES, "flow rate out")
                        .with(errors.ofFlux(name)))
                .add(
                    Figure.of("mean_pressure", part.meanPressure())
                        .in(Table.PRESSURES, "mean pressure")
                        .with(errors.ofMeanPressure(name)))
                .add(
                    Figure.of("torque", torque, part.load().torque().about(about))
                        .in(Table.WALLS, "torque")
                        .with(errors.ofTorque(name)))
                .add(
                    Figure.of("mean_shear_stress", part.meanShear())
                        .in(Table.WALLS, "mean shear")
                        .with(errors.ofMeanShear(name)))
                .add(
                    Figure.of("max_shear_stress", part.maxShear())
                        .in(Table.WALLS, "max shear")
                        .with(errors.ofMaxShear(name))));
    figures.remark(
        Table.FORCES,
        "Forces are those of the fluid on the boundary."
            + (d == 2 ? " Forces and flow rates are per unit depth." : ""));
    figures.remark(
        Table.WALLS,
        "Torques are those of the fluid on the boundary, about %s%s."
            .formatted(Wording.point(d, about), d == 2 ? ", per unit depth" : ""));
  }

  /** Adds the flow at some points, of which one that was not found gets no values. Collective. */
  public void addProbes(Solution flow, Locations locations) {
    Figures list = figures.list("probes");
    List<Probe> probes = flow.probe(locations);
    for (int i = 0; i < probes.size(); i++) {
      double[] point = locations.points().get(i);
      Figures member =
          list.member(Integer.toString(i), () -> Wording.point(point.length, point))
              .add(Figure.of("point", point).withoutBar());
      if (locations.isFound(i)) {
        addProbe(flow, probes.get(i), member);
      }
    }
  }

  /** Adds the figures of one point to their group. Not collective. */
  public static Figures addProbe(Solution flow, Probe probe, Figures group) {
    group
        .add(
            Figure.of("velocity", probe.velocity())
                .in(Table.PROBES, "velocity")
                .with(new Sensitivity(flow.scales().speed(), probe.velocityError())))
        .add(
            Figure.of("pressure", probe.pressure())
                .in(Table.PROBES, "pressure")
                .with(new Sensitivity(flow.scales().stress(), probe.pressureError())));
    for (int s = 0; s < probe.scalars().length; s++) {
      Scalars.Range range = flow.scalars().ranges().get(s);
      String name = flow.scalars().names().get(s);
      group.add(
          Figure.of(name, probe.scalars()[s])
              .in(Table.PROBES, name)
              .with(Sensitivity.ofScalar(s, range.max() - range.min(), probe.scalarErrors()[s])));
    }
    return probe.distance() > 0
        ? group.add(Figure.of("distance", probe.distance()).withoutBar())
        : group;
  }

  /** Adds the distance from a known flow. Collective. */
  public void addErrors(Solution flow, ExactSolution exact) {
    ErrorNorms.of(flow, exact)
        .forEach(
            (name, norm) ->
                figures
                    .group("errors")
                    .add(Figure.of(name, norm).in(Table.ERRORS, name).withoutBar()));
  }

  /** Adds the range of the stream function, where that is a scalar. Collective. */
  public void addStreamFunction(Solution flow) {
    flow.streamRange().ifPresent(this::addRange);
  }

  private void addRange(FieldRange range) {
    Sensitivity whole = Sensitivity.of(range.max() - range.min());
    figures
        .group("stream_function")
        .add(Figure.of("min", range.min()).in(Table.DOMAIN, "least stream function").with(whole))
        .add(
            Figure.of("max", range.max()).in(Table.DOMAIN, "greatest stream function").with(whole));
  }
}
