package dev.solenoid.casefile;

import dev.solenoid.fault.Wording;
import dev.solenoid.model.Dimensioned;
import dev.solenoid.model.Schedule;
import dev.solenoid.problem.ScalarField;
import java.util.List;
import java.util.Optional;

/** Reads the {@code [time]} table. */
final class TimeTable {
  private enum Word {
    REST,
    STEADY
  }

  private enum Flow {
    UNSTEADY,
    STEADY
  }

  private TimeTable() {}

  static Schedule read(Section table) {
    Schedule none = Schedule.STEADY;
    double end = table.required("end", "1.5").flatMap(Value::positive).orElse(Double.MAX_VALUE);
    double tolerance =
        table
            .optional("tolerance")
            .flatMap(
                value ->
                    value.number(
                        "a number from " + Wording.number(Schedule.LEAST_TOLERANCE) + " to below 1",
                        t -> t >= Schedule.LEAST_TOLERANCE && t < 1))
            .orElse(none.tolerance());
    double maxStep =
        table.optional("max_step").flatMap(value -> length(value, end)).orElse(none.maxStep());
    double step = table.optional("step").flatMap(value -> length(value, end)).orElse(none.step());
    Optional<Value> initial = table.optional("initial");
    Optional<VectorFormula> vector = initial.filter(Value::isArray).flatMap(Value::vector);
    Schedule.Start named =
        initial
            .filter(value -> !value.isArray())
            .flatMap(value -> value.choice(Word.values()))
            .map(word -> word == Word.REST ? Schedule.Start.REST : Schedule.Start.STEADY)
            .orElse(none.start());
    boolean stays =
        table.optional("flow").flatMap(value -> value.choice(Flow.values())).orElse(Flow.UNSTEADY)
            == Flow.STEADY;
    if (stays && (vector.isPresent() || (initial.isPresent() && named == Schedule.Start.REST))) {
      initial
          .orElseThrow()
          .refuse(
              " does not go with time.flow = \"steady\". Each scalar has an initial of its own.");
    }
    Schedule.Start start =
        stays ? Schedule.Start.STAYING : vector.isPresent() ? Schedule.Start.GIVEN : named;
    double averageFrom =
        table
            .optional("average_from")
            .flatMap(
                value -> value.number("a time from 0 to before time.end", t -> t >= 0 && t < end))
            .orElse(none.averageFrom());
    table.refuseOtherKeys();
    Dimensioned<List<ScalarField>> velocity =
        vector.<Dimensioned<List<ScalarField>>>map(given -> given::fields).orElse(none.velocity());
    return new Schedule(end, tolerance, maxStep, step, start, velocity, averageFrom);
  }

  /** A span of time of which a run can hold the count. */
  static Optional<Double> length(Value value, double end) {
    return value
        .positive()
        .flatMap(
            length ->
                end < Double.MAX_VALUE && length < Schedule.SHORTEST * end
                    ? value.refuse(
                        " is so short that time.end holds it more than a billion times. Raise it.")
                    : Optional.of(length));
  }
}
