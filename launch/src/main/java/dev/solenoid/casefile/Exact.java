package dev.solenoid.casefile;

import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.measure.ExactSolution;
import dev.solenoid.model.Schedule;
import dev.solenoid.problem.ScalarField;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The {@code [exact]} table. */
public final class Exact {
  private final VectorFormula velocity;
  private final Formula pressure;
  private final Optional<List<VectorFormula>> gradient;
  private final Origin origin;

  private Exact(
      VectorFormula velocity,
      Formula pressure,
      Optional<List<VectorFormula>> gradient,
      Origin origin) {
    this.velocity = velocity;
    this.pressure = pressure;
    this.gradient = gradient;
    this.origin = origin;
  }

  static Optional<Exact> read(Section table) {
    Optional<VectorFormula> velocity =
        table
            .required("velocity", "[\"y\", 0] in 2D, or [\"y\", 0, 0] in 3D")
            .flatMap(Value::vector);
    Optional<Formula> pressure =
        table.required("pressure", "\"x - 0.5\"").flatMap(Value::formulaInTime);
    Optional<Value> rows = table.optional("gradient");
    Optional<List<VectorFormula>> gradient = rows.flatMap(value -> value.perAxis(Value::vector));
    Origin origin = rows.map(Value::origin).orElse(table.origin());
    table.refuseOtherKeys();
    return velocity.flatMap(u -> pressure.map(p -> new Exact(u, p, gradient, origin)));
  }

  /** The fields. A wrong length is a fault, and so is the time in a steady flow. */
  public ExactSolution on(int dimension, Schedule schedule, FaultList faults) {
    List<ScalarField> entries = new ArrayList<>();
    gradient.ifPresent(
        rows -> {
          if (rows.size() != dimension) {
            faults.add(
                origin,
                "exact.gradient needs %s rows, as the mesh is %sD, but has %s."
                    .formatted(dimension, dimension, rows.size()));
          }
          rows.forEach(row -> entries.addAll(row.fields(dimension, faults)));
        });
    ExactSolution exact =
        new ExactSolution(velocity.fields(dimension, faults), pressure.finite(dimension), entries);
    if (schedule.isSteady()) {
      Schedule.refuseIfChanging(
          Stream.of(exact.velocity(), List.of(exact.pressure()), entries)
              .flatMap(List::stream)
              .toList(),
          "exact",
          origin,
          faults);
    }
    return exact;
  }
}
