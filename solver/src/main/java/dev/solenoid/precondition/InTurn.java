package dev.solenoid.precondition;

import dev.solenoid.assembly.LinearSystem;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;

/** Two preconditioners in turn: the second takes the residual that the first has left. */
public final class InTurn {
  private final Operator operator;
  private final int unknowns;
  private final WorkVector product;
  private final WorkVector residual;
  private final WorkVector change;

  /** Takes a system with any convection added, and the precision of the results. Not collective. */
  public InTurn(LinearSystem system, Operator operator, Precision precision) {
    this.operator = operator;
    unknowns = system.unknowns();
    product = WorkVector.zeros(Precision.DOUBLE, system.room());
    residual = WorkVector.zeros(Precision.DOUBLE, unknowns);
    change = WorkVector.zeros(precision, unknowns);
  }

  /** Collective. */
  public void apply(Operator first, Operator second, WorkVector b, WorkVector x) {
    first.apply(b, x);
    operator.apply(x, product);
    residual.copyFrom(b, unknowns);
    residual.add(-1, product, unknowns);
    second.apply(residual, change);
    x.add(1, change, unknowns);
  }
}
