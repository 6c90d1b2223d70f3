package dev.solenoid.api;

import dev.solenoid.boundary.PorousResolver;
import dev.solenoid.boundary.PorousRule;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.FaultList;
import dev.solenoid.problem.Porous;
import dev.solenoid.problem.ScalarField;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a caller has said of the fluid. Immutable.
 *
 * @param porous by cell group, in the order in which they were first given
 */
record Fluid(ScalarField viscosity, List<ScalarField> force, Map<String, PorousRule> porous) {
  static final Fluid PLAIN = new Fluid(ScalarField.constant(1), List.of(), Map.of());

  Fluid withViscosity(ScalarField field) {
    return new Fluid(field, force, porous);
  }

  Fluid withForce(List<ScalarField> components) {
    return new Fluid(viscosity, components, porous);
  }

  Fluid withPermeability(String group, ScalarField scalar, double[][] rows) {
    Map<String, PorousRule> more = new LinkedHashMap<>(porous);
    more.put(
        group,
        new PorousRule(
            group, "the permeability of \"" + group + "\"", scalar, rows, Statement.ORIGIN));
    return new Fluid(viscosity, force, more);
  }

  /** Collective. */
  Porous porousOn(DistributedMesh mesh) {
    FaultList faults = new FaultList();
    Porous resolved = PorousResolver.resolve(mesh, List.copyOf(porous.values()), faults);
    faults.throwIfAny();
    return resolved;
  }
}
