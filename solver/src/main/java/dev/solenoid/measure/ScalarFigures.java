package dev.solenoid.measure;

import dev.solenoid.element.CellField;
import dev.solenoid.field.CellPoint;
import dev.solenoid.field.CellValues;
import dev.solenoid.field.PointSet;
import dev.solenoid.notes.Phrases;
import dev.solenoid.problem.Spaces;
import dev.solenoid.transport.ScalarProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The figures of one scalar, and the notes on it. The sizes of their {@link Sensitivity} follow
 * from its dissipation {@code E} and its range {@code R}: an error in that changes a flux by its
 * share of {@code E / R}, and the variance that a flow rate {@code Q} carries out by twice its
 * share of {@code E / Q}.
 */
public final class ScalarFigures {
  public static final String KEY = "scalars";
  static final String MIXED_MEAN = "mixed_mean";
  static final String MIXED_DEVIATION = "mixed_deviation";

  /**
   * Fluid passes a boundary if its net flow rate is this share of what crosses it, and this of the
   * flow's speed over its area.
   */
  private static final double OF_CROSSING = 1e-2;

  private static final double OF_SPEED = 1e-6;

  private static final double NOTED_EXCESS = 0.01;
  private static final double NOTED_ERROR = 0.03;

  private final Solution flow;
  private final int scalar;
  private final ScalarProblem problem;
  private final ScalarError error;
  private final Scalars.Range range;
  private final double width;
  private final List<String> ofBoundaries = new ArrayList<>();

  /** Collective. */
  ScalarFigures(Solution flow, int scalar) {
    this.flow = flow;
    this.scalar = scalar;
    problem = flow.scalars().data(scalar).problem();
    error = flow.scalars().errors().get(scalar);
    range = flow.scalars().ranges().get(scalar);
    width = range.max() - range.min();
  }

  /**
   * The names that a flow at rest lacks, but may have once it moves through some boundaries. Not
   * collective.
   */
  public static List<String> namesOfMotion(Scalars scalars, Collection<String> boundaries) {
    return scalars.names().stream()
        .flatMap(
            name ->
                boundaries.stream()
                    .flatMap(
                        boundary ->
                            Stream.of(MIXED_MEAN, MIXED_DEVIATION)
                                .map(
                                    key ->
                                        String.join(".", KEY, name, "boundaries", boundary, key))))
        .toList();
  }

  /** Whether a name may be one of those. */
  static boolean needsMotion(String name) {
    return name.startsWith(KEY + ".")
        && (name.endsWith("." + MIXED_MEAN) || name.endsWith("." + MIXED_DEVIATION));
  }

  /** Collective. */
  void addTo(Figures figures, Map<String, int[]> groups) {
    ScalarSides sides = new ScalarSides(flow, scalar);
    Map<String, ScalarSides.Integrals> integrals = new LinkedHashMap<>();
    groups.forEach((name, facets) -> integrals.put(name, sides.integrate(facets)));
    double carried =
        problem.capacity()
            * integrals.values().stream()
                .mapToDouble(part -> Math.abs(part.flow()))
                .max()
                .orElse(0);
    Figures own =
        figures
            .group(KEY)
            .member(problem.name())
            .add(
                Figure.of("min", range.min())
                    .in(Table.SCALARS, "min")
                    .with(sensitivity(level(carried), range.minError())))
            .add(
                Figure.of("max", range.max())
                    .in(Table.SCALARS, "max")
                    .with(sensitivity(level(carried), range.maxError())))
            .add(
                Figure.of("mean", mean())
                    .in(Table.SCALARS, "mean")
                    .with(sensitivity(level(carried), 0)))
            .add(
                Figure.of(Measurement.MESH_ERROR, error.total())
                    .in(Table.SCALARS, "mesh error")
                    .withoutBar());
    integrals.forEach(
        (name, part) ->
            addBoundary(
                own.group("boundaries").member(name, () -> problem.name() + " on " + name),
                part,
                carried));
    integrals.forEach(
        (name, part) -> {
          if (part.flow() < 0
              && isPassed(part)
              && part.transferred() > OF_CROSSING * part.crossing()) {
            ofBoundaries.add(
                "Fluid enters by \"%s\", where %s has a transfer. That sets only the diffusive flux, so the fluid enters with %s, which need not be the value. To fix that, give it a value alone."
                    .formatted(name, problem.key(), Phrases.rounded(part.mixedMean(), 4)));
          }
        });
    figures.remark(
        Table.SCALAR_FLUXES,
        "A flux is all that the flow and diffusion carry out"
            + (flow.discretisation().mesh().dimension() == 2 ? ", per unit depth." : "."));
    figures.remark(
        Table.MIXING, "The mean and the standard deviation are weighted by the flow rate.");
  }

  private void addBoundary(Figures group, ScalarSides.Integrals part, double carried) {
    double diffused = width == 0 ? 0 : error.reference() / width;
    group
        .add(
            Figure.of("flux", part.flux())
                .in(Table.SCALAR_FLUXES, "flux out")
                .with(sensitivity(diffused, 0)))
        .add(
            Figure.of("mean", part.mean())
                .in(Table.SCALAR_FLUXES, "mean")
                .with(sensitivity(width, 0)));
    if (isPassed(part)) {
      double variance = error.reference() / (problem.capacity() * Math.abs(part.flow()));
      group
          .add(
              Figure.of(MIXED_MEAN, part.mixedMean())
                  .in(Table.MIXING, "mixed mean")
                  .with(sensitivity(level(carried), 0)))
          .add(
              Figure.of(MIXED_DEVIATION, part.mixedDeviation())
                  .in(Table.MIXING, "deviation")
                  .with(
                      sensitivity(
                          variance < width * part.mixedDeviation()
                              ? variance / part.mixedDeviation()
                              : width,
                          0)));
    }
  }

  private boolean isPassed(ScalarSides.Integrals part) {
    double rate = Math.abs(part.flow());
    return rate > OF_CROSSING * part.crossing()
        && rate > OF_SPEED * flow.scales().speed() * part.area();
  }

  /** What the mesh error is a share of, in a mean value. */
  private double level(double carried) {
    return error.reference() < carried * width * width
        ? error.reference() / (carried * width)
        : width;
  }

  private Sensitivity sensitivity(double size, double local) {
    return Sensitivity.ofScalar(scalar, size, local);
  }

  private double mean() {
    Spaces spaces = flow.discretisation().spaces();
    CellField cells = flow.scalars().state().cells();
    CellValues values = new CellValues(flow.discretisation(), flow.fields());
    PointSet<CellPoint> rule =
        CellPoint.rule(
            spaces, shape -> spaces.layout().order() + spaces.layout().dimension() * (shape - 1));
    double[] sums = new double[2];
    for (int cell = 0; cell < spaces.mesh().cellCount(); cell++) {
      values.moveTo(cell);
      for (CellPoint point : values.points(rule)) {
        sums[0] += values.weight(point);
        sums[1] += values.weight(point) * (cells.value(cell, scalar, point.phi()) - range.min());
      }
    }
    spaces.parts().sum(sums);
    return range.min() + sums[1] / sums[0];
  }

  /** Not collective. */
  List<String> notes() {
    List<String> notes = new ArrayList<>(ofBoundaries);
    boolean inTime = flow.scalars().isInTime();
    double[] extremes = Arrays.copyOfRange(flow.scalars().extremes(), 4 * scalar, 4 * scalar + 4);
    double bounds = extremes[0] + extremes[1];
    double excess = Math.max(extremes[2] - extremes[0], extremes[3] - extremes[1]);
    if (flow.scalars().data(scalar).isBounded() && bounds > 0 && excess > NOTED_EXCESS * bounds) {
      notes.add(
          "%s leaves the bounds of its data, %s to %s, by %s%% of their range. The mesh does not resolve a layer or a jump there. Fluxes and means still balance; smaller cells%s confine the overshoot."
              .formatted(
                  problem.key(),
                  Phrases.rounded(0 - extremes[0], 6),
                  Phrases.rounded(extremes[1], 6),
                  Phrases.rounded(100 * excess / bounds, 2),
                  inTime ? "" : ", or accuracy.target,"));
    }
    if (error.total() > NOTED_ERROR) {
      notes.add(
          "The mesh is coarse for %s: its mesh_error is %s%%%s, and the diffusive fluxes and the mixing may be off by as much. Use smaller cells where %s_mesh_error is greatest, or a higher order.%s"
              .formatted(
                  problem.key(),
                  Phrases.rounded(100 * error.total(), 2),
                  inTime ? " in the worst step" : "",
                  problem.name(),
                  inTime
                      ? " Values that start with a jump always give this; a ramp avoids it."
                      : ""));
    }
    return notes;
  }
}
