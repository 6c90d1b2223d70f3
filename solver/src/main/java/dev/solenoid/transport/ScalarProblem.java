package dev.solenoid.transport;

import dev.solenoid.element.CellSamples;
import dev.solenoid.problem.ScalarField;
import java.util.List;

/**
 * One rank's part of {@code capacity (dc/dt + u . grad c) - div(D grad c) = source}.
 *
 * @param diffusivity {@code D} on the local cells
 * @param boundaries the same list on every rank; no facet is in two, and the others have no
 *     diffusive flux
 */
public record ScalarProblem(
    String name,
    double capacity,
    CellSamples diffusivity,
    ScalarField source,
    ScalarField initial,
    List<Side> boundaries) {
  /** A condition on some of this rank's exterior facets. */
  public record Side(String name, int[] facets, ScalarCondition condition) {}

  /** Not collective. */
  public ScalarProblem atTime(double time) {
    return new ScalarProblem(
        name,
        capacity,
        diffusivity,
        source.atTime(time),
        initial,
        boundaries.stream()
            .map(side -> new Side(side.name(), side.facets(), side.condition().atTime(time)))
            .toList());
  }

  /** What messages call it. */
  public String key() {
    return "scalars." + name;
  }
}
