package dev.solenoid.casefile;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.fault.Choices;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.model.Dimensioned;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Outflow;
import dev.solenoid.problem.ScalarField;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** One {@code [boundary.NAME]} table. */
record BoundaryEntry(
    String name,
    Optional<Formula> where,
    Dimensioned<BoundaryCondition> condition,
    BoundaryCondition.Shape shape,
    Origin origin) {
  private enum Type {
    WALL,
    SLIP,
    VELOCITY,
    PRESSURE,
    TRACTION,
    INFLOW,
    PERIODIC
  }

  static Optional<BoundaryEntry> read(String name, Section table) {
    Optional<Value> type = table.required("type", "\"wall\"");
    Optional<Value> value = table.optional("value");
    Optional<Value> flowRate = table.optional("flow_rate");
    List<Optional<Value>> outflow =
        Stream.of("resistance", "capacitance", "distal_resistance", "backflow")
            .map(table::optional)
            .toList();
    Optional<Value> interior = table.optional("interior");
    Optional<Value> partner = table.optional("partner");
    Optional<Value> drop = table.optional("pressure_drop");
    BoundaryCondition.Shape shape =
        table
            .optional("smooth")
            .flatMap(Value::flag)
            .map(BoundaryCondition.Shape::of)
            .orElse(BoundaryCondition.Shape.UNSAID);
    Optional<Formula> where =
        table
            .optional("where")
            .flatMap(
                test ->
                    name.equals(FacetSelector.Rest.NAME)
                        ? test.refuse(" is not allowed: \"*\" is all the rest. Choose a name.")
                        : test.formula());
    table.refuseOtherKeys();
    Optional<Type> kind = type.flatMap(word -> word.choice(Type.values()));
    if (kind.isEmpty()) {
      return Optional.empty();
    }
    // A type from the command line may make the file's data needless.
    boolean typeIsInFile = type.orElseThrow().origin().line() > 0;
    boolean inflow = kind.get() == Type.INFLOW;
    if (kind.get() != Type.PERIODIC) {
      for (Optional<Value> key : List.of(partner, drop)) {
        refuseNeedless(key, kind.get(), Type.PERIODIC, value.map(given -> "value"), typeIsInFile);
      }
    }
    if (inflow
        || kind.get() == Type.PERIODIC
        || kind.get() == Type.WALL
        || kind.get() == Type.SLIP) {
      Type user = value.filter(Value::isArray).isPresent() ? Type.VELOCITY : Type.PRESSURE;
      refuseNeedless(value, kind.get(), user, flowRate.map(rate -> "flow_rate"), typeIsInFile);
    }
    if (!inflow) {
      refuseNeedless(flowRate, kind.get(), Type.INFLOW, value.map(given -> "value"), typeIsInFile);
    }
    if (kind.get() != Type.PRESSURE) {
      for (Optional<Value> key : outflow) {
        refuseNeedless(
            key, kind.get(), Type.PRESSURE, flowRate.map(rate -> "flow_rate"), typeIsInFile);
      }
    }
    if (kind.get() != Type.WALL) {
      refuseNeedless(
          interior,
          kind.get(),
          Type.WALL,
          value.map(given -> "value").or(() -> flowRate.map(rate -> "flow_rate")),
          typeIsInFile);
    }
    return condition(kind.get(), table)
        .map(condition -> new BoundaryEntry(name, where, condition, shape, table.origin()));
  }

  /**
   * Refuses data that a type does not use.
   *
   * @param user the type that does use them
   * @param rival a key that is there, and that this other type would refuse in turn
   */
  private static void refuseNeedless(
      Optional<Value> data, Type type, Type user, Optional<String> rival, boolean typeIsInFile) {
    data.filter(given -> typeIsInFile || given.origin().line() == 0)
        .ifPresent(
            given ->
                given.refuse(
                    " has no meaning for type \"%s\". Remove it, or use type \"%s\"%s."
                        .formatted(
                            Choices.word(type),
                            Choices.word(user),
                            rival.map(key -> " without " + key).orElse(""))));
  }

  private static Optional<Dimensioned<BoundaryCondition>> condition(Type type, Section table) {
    return switch (type) {
      case WALL -> {
        boolean interior = table.optional("interior").flatMap(Value::flag).orElse(false);
        yield Optional.of(
            (dimension, faults) ->
                interior ? BoundaryCondition.baffle() : BoundaryCondition.wall());
      }
      case SLIP -> Optional.of((dimension, faults) -> BoundaryCondition.slip());
      case PERIODIC -> {
        Optional<Formula> drop = table.optional("pressure_drop").flatMap(Value::numberInTime);
        yield table
            .required("partner", "\"xmin\"")
            .flatMap(Value::name)
            .map(
                partner ->
                    (dimension, faults) ->
                        BoundaryCondition.periodic(
                            partner,
                            drop.map(given -> given.finite(dimension))
                                .orElse(ScalarField.constant(0))));
      }
      case INFLOW ->
          table
              .required("flow_rate", "1e-6")
              .flatMap(Value::numberInTime)
              .map(rate -> (dimension, faults) -> BoundaryCondition.inflow(rate.finite(dimension)));
      case PRESSURE -> {
        Outflow outflow = outflow(table);
        yield table
            .required("value", "0")
            .flatMap(Value::formulaInTime)
            .map(
                value ->
                    (dimension, faults) ->
                        BoundaryCondition.pressure(value.finite(dimension)).with(outflow));
      }
      case VELOCITY ->
          vector(table)
              .map(
                  value ->
                      (dimension, faults) ->
                          BoundaryCondition.velocity(value.fields(dimension, faults)));
      case TRACTION ->
          vector(table)
              .map(
                  value ->
                      (dimension, faults) ->
                          BoundaryCondition.traction(value.fields(dimension, faults)));
    };
  }

  private static Outflow outflow(Section table) {
    Function<String, Optional<Double>> number =
        key ->
            table.optional(key).flatMap(given -> given.number("a number, 0 or more", r -> r >= 0));
    Outflow outflow =
        new Outflow(
            number.apply("resistance").orElse(0.0),
            number.apply("capacitance").orElse(0.0),
            number.apply("distal_resistance").orElse(0.0),
            number.apply("backflow").orElse(Outflow.FREE.backflow()));
    if (outflow.capacitance() > 0 && table.optional("distal_resistance").isEmpty()) {
      table
          .optional("capacitance")
          .orElseThrow()
          .refuse(" needs a distal_resistance, through which it drains.");
    }
    return outflow;
  }

  private static Optional<VectorFormula> vector(Section table) {
    return table.required("value", "[1, 0] in 2D, or [1, 0, 0] in 3D").flatMap(Value::vector);
  }

  BoundaryRule rule(int dimension, FaultList faults) {
    BoundaryCondition given = condition.in(dimension, faults);
    return new BoundaryRule(selector(dimension), given.with(shape), origin);
  }

  private FacetSelector selector(int dimension) {
    if (where.isPresent()) {
      return new FacetSelector.Where(name, where.get().finite(dimension), where.get());
    }
    return name.equals(FacetSelector.Rest.NAME)
        ? new FacetSelector.Rest()
        : new FacetSelector.Group(name);
  }
}
