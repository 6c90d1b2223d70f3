package dev.solenoid.casefile;

import dev.solenoid.boundary.PorousResolver;
import dev.solenoid.boundary.PorousRule;
import dev.solenoid.problem.ScalarField;
import java.util.List;
import java.util.Optional;

/** Reads {@code fluid.permeability}. One value for the whole mesh is a table with only "*". */
final class PermeabilityTable {
  private static final double[][] NO_ROWS = {};

  private PermeabilityTable() {}

  static List<PorousRule> read(Value value) {
    if (value.isArray()) {
      value.refuse(
          " takes rows only in a table by cell group. For all cells, write { \"*\" = [[...], [...]] }.");
      return List.of();
    }
    if (!value.isTable()) {
      return scalar(PorousResolver.REST, value).stream().toList();
    }
    Section groups = value.section().orElseThrow();
    return groups.names().stream()
        .flatMap(
            name ->
                groups
                    .optional(name)
                    .flatMap(entry -> entry.isArray() ? tensor(name, entry) : scalar(name, entry))
                    .stream())
        .toList();
  }

  private static Optional<PorousRule> scalar(String group, Value value) {
    return value
        .positiveOrInfinite()
        .map(
            formula ->
                new PorousRule(
                    group, value.key(), formula.expression().enclosed(), NO_ROWS, value.origin()));
  }

  private static Optional<PorousRule> tensor(String group, Value value) {
    return value
        .list(
            "an array of rows", row -> row.perAxis(entry -> entry.number("a number", any -> true)))
        .map(
            rows ->
                rows.stream()
                    .map(row -> row.stream().mapToDouble(Double::doubleValue).toArray())
                    .toArray(double[][]::new))
        .flatMap(
            rows ->
                PorousRule.faultOf(rows)
                    .map(value::<PorousRule>refuse)
                    .orElseGet(
                        () ->
                            Optional.of(
                                new PorousRule(
                                    group,
                                    value.key(),
                                    ScalarField.constant(1),
                                    rows,
                                    value.origin()))));
  }
}
