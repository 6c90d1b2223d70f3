package dev.solenoid.casefile;

import dev.solenoid.model.ByGroup;
import dev.solenoid.model.Dimensioned;
import dev.solenoid.model.Fluid;
import dev.solenoid.model.GroupValue;
import dev.solenoid.model.Medium;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.ScalarField;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Reads the {@code [fluid]} table. */
final class FluidTable {
  private FluidTable() {}

  static Fluid read(Section table) {
    ByGroup<Coefficient> viscosity =
        byGroup(
            table.required("viscosity", "1e-3"),
            value -> value.positiveLaw().map(formula -> formula));
    Dimensioned<List<ScalarField>> force =
        table
            .optional("force")
            .flatMap(value -> value.vector(Value::formulaWithScalars))
            .<Dimensioned<List<ScalarField>>>map(vector -> vector::fields)
            .orElse(Fluid.NO_FORCE);
    ByGroup<Medium> permeability =
        byGroup(
            table.optional("permeability").flatMap(FluidTable::withoutRows), FluidTable::medium);
    double density =
        table
            .optional("density")
            .flatMap(value -> value.number("one number, 0 or more", rho -> rho >= 0))
            .orElse(0.0);
    boolean convection = table.optional("convection").flatMap(Value::flag).orElse(true);
    table.refuseOtherKeys();
    return new Fluid(viscosity, density, convection, force, permeability);
  }

  /** One value for the whole mesh, or a table of them by cell group. */
  static <T> ByGroup<T> byGroup(Optional<Value> given, Function<Value, Optional<T>> read) {
    Map<String, Value> values = new LinkedHashMap<>();
    if (given.filter(Value::isTable).isPresent()) {
      Section groups = given.flatMap(Value::section).orElseThrow();
      groups.names().forEach(name -> values.put(name, groups.optional(name).orElseThrow()));
    } else {
      given.ifPresent(value -> values.put(ByGroup.REST, value));
    }
    ByGroup<T> all = ByGroup.none();
    for (Map.Entry<String, Value> entry : values.entrySet()) {
      Value value = entry.getValue();
      Optional<T> found = read.apply(value);
      if (found.isPresent()) {
        all = all.with(new GroupValue<>(entry.getKey(), value.key(), value.origin(), found.get()));
      }
    }
    return all;
  }

  private static Optional<Value> withoutRows(Value value) {
    return value.isArray()
        ? value.refuse(
            " takes rows only in a table by cell group. For all cells, write { \"*\" = [[...], [...]] }.")
        : Optional.of(value);
  }

  private static Optional<Medium> medium(Value value) {
    if (!value.isArray()) {
      return value.positiveOrInfinite().map(formula -> Medium.isotropic(formula));
    }
    return value
        .list(
            "an array of rows", row -> row.perAxis(entry -> entry.number("a number", any -> true)))
        .map(rows -> rows.stream().map(CaseReader::toArray).toArray(double[][]::new))
        .flatMap(
            rows ->
                Medium.faultOf(rows)
                    .map(value::<Medium>refuse)
                    .orElseGet(() -> Optional.of(Medium.anisotropic(rows))));
  }
}
