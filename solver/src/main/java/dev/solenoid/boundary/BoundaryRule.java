package dev.solenoid.boundary;

import dev.solenoid.assembly.BoundaryCondition;
import dev.solenoid.fault.Origin;

/** A condition, the facets that it is for, and where the user asked for it. */
public record BoundaryRule(FacetSelector selector, BoundaryCondition condition, Origin origin) {}
