package dev.solenoid.model;

import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.boundary.ResolvedBoundaries;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellSamples;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.transport.ScalarCondition;
import dev.solenoid.transport.ScalarProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts a {@link StatedScalar} on a mesh. All methods are collective, and all ranks add the same
 * faults.
 */
final class ScalarResolver {
  private final Statement statement;
  private final DistributedMesh mesh;
  private final ResolvedBoundaries boundaries;
  private final FaultList faults;

  ScalarResolver(
      Statement statement, DistributedMesh mesh, ResolvedBoundaries boundaries, FaultList faults) {
    this.statement = statement;
    this.mesh = mesh;
    this.boundaries = boundaries;
    this.faults = faults;
  }

  /** The result is of use only if no fault was added. */
  ScalarProblem resolve(StatedScalar scalar) {
    ScalarField initial = scalar.initial();
    return new ScalarProblem(
        scalar.name(),
        scalar.capacity(),
        diffusivity(scalar),
        checked(scalar.source(), scalar.key() + ".source", scalar.origin()),
        initial == null
            ? ScalarField.constant(0)
            : checked(initial, scalar.key() + ".initial", scalar.origin()),
        sides(scalar));
  }

  private ScalarField checked(ScalarField field, String key, Origin origin) {
    if (statement.schedule().isSteady()) {
      Schedule.refuseIfChanging(List.of(field), key, origin, faults);
    }
    return ScalarField.finite(field, origin + ": " + key, mesh.dimension());
  }

  private CellSamples diffusivity(StatedScalar scalar) {
    List<@Nullable GroupValue<Coefficient>> byCell =
        scalar
            .diffusivity()
            .onAll(mesh, "diffusivity", scalar.key() + ".diffusivity", scalar.origin(), faults);
    CoefficientPoints points =
        Objects.requireNonNull(CoefficientPoints.of(mesh, statement.method().withPointwise(true)));
    CellSamples samples = CellSamples.blank(mesh.cellCount(), true);
    mesh.communicator()
        .together(
            () -> {
              for (int cell = 0; cell < mesh.cellCount(); cell++) {
                GroupValue<Coefficient> given = byCell.get(cell);
                if (given != null && given.value().dependsOn(Coefficient.Variable.POSITION)) {
                  points.sample(cell, place -> positive(given, place), samples);
                } else if (given != null) {
                  samples.means()[cell] = positive(given, new double[3]);
                }
              }
            });
    return samples;
  }

  private double positive(GroupValue<Coefficient> given, double[] at) {
    double value = given.value().at(at[0], at[1], at[2], 0);
    if (value > 0 && value < Double.POSITIVE_INFINITY) {
      return value;
    }
    throw new InputException(
        "%s is %s at %s. It must be positive and finite."
            .formatted(
                given.subject(), Wording.number(value), Wording.point(mesh.dimension(), at)));
  }

  private List<ScalarProblem.Side> sides(StatedScalar scalar) {
    List<ScalarProblem.Side> sides = new ArrayList<>();
    BitSet taken = new BitSet();
    List<String> names =
        scalar.boundaries().asMap().keySet().stream()
            .sorted(Comparator.comparing(FacetSelector.Rest.NAME::equals))
            .toList();
    for (String name : names) {
      StatedScalar.Rule rule = Objects.requireNonNull(scalar.boundaries().asMap().get(name));
      String key = scalar.key() + ".boundary." + name;
      int[] facets =
          name.equals(FacetSelector.Rest.NAME)
              ? Arrays.stream(mesh.sides())
                  .filter(side -> mesh.facetOf(side) == side && !taken.get(side))
                  .toArray()
              : boundaries.facetsOf(name, mesh, key, rule.origin(), faults);
      long periodic =
          mesh.communicator()
              .sum(Arrays.stream(facets).filter(side -> mesh.facetOf(side) != side).count());
      long shared = mesh.communicator().sum(Arrays.stream(facets).filter(taken::get).count());
      if (periodic > 0) {
        faults.add(
            rule.origin(),
            key
                + ": this boundary is periodic, so the scalar passes through it and takes no condition.");
      } else if (shared > 0) {
        faults.add(
            rule.origin(),
            key
                + " shares "
                + Wording.count(shared, "facet")
                + " with a boundary above it. A facet takes only one condition.");
      }
      Arrays.stream(facets).forEach(taken::set);
      ScalarCondition given = rule.condition();
      sides.add(
          new ScalarProblem.Side(
              name,
              facets,
              new ScalarCondition(
                  given.kind(),
                  checked(
                      given.value(),
                      key + (given.kind() == ScalarCondition.Kind.FLUX ? ".flux" : ".value"),
                      rule.origin()),
                  checked(given.transfer(), key + ".transfer", rule.origin()))));
    }
    return sides;
  }
}
