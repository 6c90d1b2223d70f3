package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.OutletRows;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.problem.Outlets;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Completes the {@link LocalSchur}: an outlet with a resistance gets the inverse of {@code q' A^-1
 * q + 1 / R}. Outlets hardly feel each other through {@code A}, so one velocity cycle measures them
 * all.
 */
final class OutletSchur implements Operator {
  private final Operator cells;
  private final Outlets outlets;
  private final double[] weights;

  /** Collective. */
  OutletSchur(CondensedSystem system, Operator cells, Operator cycle, Precision precision) {
    this.cells = cells;
    outlets = system.spaces().outlets();
    weights = new double[outlets.owned()];
    if (outlets.count() > 0) {
      WorkVector pressures = WorkVector.zeros(precision, system.pressureUnknowns());
      WorkVector load = WorkVector.zeros(precision, system.velocityUnknowns());
      WorkVector response = WorkVector.zeros(precision, system.velocityUnknowns());
      OutletRows rows = system.outlets();
      IntStream.range(0, weights.length).forEach(i -> pressures.set(outlets.place(i), 1));
      rows.addLoads(1, pressures, load);
      cycle.apply(load, response);
      pressures.clear();
      rows.addOutflows(response, pressures);
      Arrays.setAll(
          weights, i -> 1 / Math.max(1, pressures.get(outlets.place(i)) + rows.conductance(i)));
    }
  }

  @Override
  public void apply(WorkVector b, WorkVector x) {
    cells.apply(b, x);
    for (int i = 0; i < weights.length; i++) {
      x.set(outlets.place(i), weights[i] * b.get(outlets.place(i)));
    }
  }
}
