package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.OutletRows;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;

/** The condensed system's {@code B}: the cells' divergence, and the flow through the outlets. */
record DivergenceCoupling(FacetCoupling cells, OutletRows outlets) implements PressureCoupling {
  static DivergenceCoupling of(CondensedSystem system, Precision precision) {
    return new DivergenceCoupling(
        new FacetCoupling(system.spaces().mesh().facets(), system.divergence(), precision),
        system.outlets());
  }

  @Override
  public int velocities() {
    return cells.velocities();
  }

  @Override
  public WorkVector newVelocity() {
    return cells.newVelocity();
  }

  @Override
  public void addDivergence(WorkVector velocity, WorkVector defect) {
    cells.addDivergence(velocity, defect);
    outlets.addOutflows(velocity, defect);
  }

  @Override
  public void subtractGradient(WorkVector pressure, WorkVector velocity) {
    cells.subtractGradient(pressure, velocity);
    outlets.addLoads(-1, pressure, velocity);
  }
}
