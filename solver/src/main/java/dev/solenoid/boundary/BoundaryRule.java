package dev.solenoid.boundary;

import dev.solenoid.fault.Origin;
import dev.solenoid.problem.BoundaryCondition;

/** A condition, the facets that it is for, and where the user asked for it. */
public record BoundaryRule(FacetSelector selector, BoundaryCondition condition, Origin origin) {
  public BoundaryRule with(BoundaryCondition other) {
    return new BoundaryRule(selector, other, origin);
  }
}
