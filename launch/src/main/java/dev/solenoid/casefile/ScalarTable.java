package dev.solenoid.casefile;

import dev.solenoid.model.ByGroup;
import dev.solenoid.model.Entries;
import dev.solenoid.model.StatedScalar;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.transport.ScalarCondition;
import java.util.List;
import java.util.Optional;

/** Reads the {@code [scalars.NAME]} tables. */
final class ScalarTable {
  private ScalarTable() {}

  /** Lets expressions use the scalars' names. */
  static void declare(Section tables, List<String> constants, Value.Context context) {
    for (String name : tables.names()) {
      Value value = tables.optional(name).orElseThrow();
      if (!value.isTable()) {
        value.refuse(" must be a table. Give each scalar a name, as in [scalars.T].");
      } else if (constants.contains(name) || context.tables().containsKey(name)) {
        value.refuse(
            ": "
                + (constants.contains(name) ? "a constant" : "a table")
                + " has this name. Choose another.");
      } else if (CaseReader.isFreeName(name, value)) {
        StatedScalar.faultOf(name)
            .ifPresentOrElse(
                fault -> value.refuse(": " + fault),
                () ->
                    context.constants().put(name, Expression.scalar(tables.names().indexOf(name))));
      }
    }
  }

  static Entries<StatedScalar> read(Section tables, boolean hasLines) {
    Entries<StatedScalar> scalars = new Entries<>();
    for (String name : tables.names()) {
      Value value = tables.optional(name).orElseThrow();
      if (hasLines && List.of("s", "u", "v", "w", "p").contains(name)) {
        value.refuse(": this name is taken by a column of the lines' files. Choose another.");
      }
      if (value.isTable()) {
        scalars = scalars.with(name, scalar(name, value.section().orElseThrow()));
      }
    }
    return scalars;
  }

  private static StatedScalar scalar(String name, Section table) {
    ByGroup<Coefficient> diffusivity =
        FluidTable.byGroup(
            table.required("diffusivity", "1e-9"),
            value -> value.positiveFormula().map(formula -> formula));
    double capacity = table.optional("capacity").flatMap(Value::positive).orElse(1.0);
    ScalarField source =
        field(table.optional("source").flatMap(Value::formulaWithScalars))
            .orElse(ScalarField.constant(0));
    ScalarField initial =
        field(table.optional("initial").flatMap(Value::formulaInTime))
            .map(field -> field.atTime(0))
            .orElse(null);
    Section sides = table.section("boundary");
    Entries<StatedScalar.Rule> rules = new Entries<>();
    for (String boundary : sides.names()) {
      Value value = sides.optional(boundary).orElseThrow();
      Optional<ScalarCondition> condition = value.section().flatMap(side -> condition(value, side));
      rules =
          condition.isEmpty()
              ? rules
              : rules.with(boundary, new StatedScalar.Rule(condition.get(), value.origin()));
    }
    table.refuseOtherKeys();
    return new StatedScalar(name, diffusivity, capacity, source, initial, rules, table.origin());
  }

  private static Optional<ScalarField> field(Optional<Formula> formula) {
    return formula.map(found -> found.expression().field());
  }

  private static Optional<ScalarCondition> condition(Value whole, Section table) {
    Optional<Value> value = table.optional("value");
    Optional<Value> flux = table.optional("flux");
    Optional<Value> transfer = table.optional("transfer");
    table.refuseOtherKeys();
    if (value.isPresent() == flux.isPresent() || (transfer.isPresent() && flux.isPresent())) {
      return whole.refuse(" takes a value, or a flux, or a transfer with a value.");
    }
    Optional<ScalarField> given = field(value.or(() -> flux).flatMap(Value::formulaInTime));
    if (transfer.isEmpty()) {
      return given.map(flux.isPresent() ? ScalarCondition::ofFlux : ScalarCondition::ofValue);
    }
    return field(transfer.flatMap(Value::formulaInTime))
        .flatMap(
            factor ->
                given.map(
                    outside ->
                        new ScalarCondition(ScalarCondition.Kind.TRANSFER, outside, factor)));
  }
}
