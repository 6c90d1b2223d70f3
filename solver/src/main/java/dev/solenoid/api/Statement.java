package dev.solenoid.api;

import dev.solenoid.boundary.BoundaryResolver;
import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.Centres;
import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.boundary.Geometry;
import dev.solenoid.boundary.ResolvedBoundaries;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.flow.SolverOptions;
import java.util.List;

/**
 * All that a caller has said of a problem. Immutable.
 *
 * @param rules by name, in the order in which they were first given
 */
record Statement(
    Domain domain,
    int refinements,
    Method method,
    boolean curved,
    SolverOptions options,
    Fluid fluid,
    Entries<BoundaryRule> rules) {
  static final Origin ORIGIN = new Origin("Stokes", 0);

  static Statement on(Domain domain) {
    return new Statement(
        domain,
        0,
        Method.of(Scheme.MCS, 2),
        true,
        SolverOptions.DEFAULT,
        Fluid.PLAIN,
        new Entries<>());
  }

  Statement withNumerics(int newRefinements, Method newMethod, SolverOptions newOptions) {
    return new Statement(domain, newRefinements, newMethod, curved, newOptions, fluid, rules);
  }

  Statement withCurved(boolean newCurved) {
    return new Statement(domain, refinements, method, newCurved, options, fluid, rules);
  }

  /** The whole mesh as it is solved on, before refinement. */
  Mesh shapedMesh() {
    return Geometry.of(domain.source(), ruleList(), method, curved, refinements);
  }

  Statement withViscosity(double value) {
    return with(fluid.withViscosity(Checked.constant("the viscosity", domain.dimension(), value)));
  }

  Statement withViscosity(ScalarFunction function) {
    return with(fluid.withViscosity(Checked.scalar("the viscosity", domain.dimension(), function)));
  }

  Statement withForce(VectorFunction perVolume) {
    return with(fluid.withForce(Checked.vector("the force", domain.dimension(), perVolume)));
  }

  Statement withBoundary(FacetSelector selector, Condition condition) {
    Entries<BoundaryRule> more =
        rules.with(
            selector.name(),
            new BoundaryRule(selector, condition.on(selector.name(), domain.dimension()), ORIGIN));
    return new Statement(domain, refinements, method, curved, options, fluid, more);
  }

  Statement with(Fluid newFluid) {
    return new Statement(domain, refinements, method, curved, options, newFluid, rules);
  }

  List<BoundaryRule> ruleList() {
    return List.copyOf(rules.asMap().values());
  }

  /** Collective. */
  ResolvedBoundaries boundariesOn(DistributedMesh mesh) {
    FaultList faults = new FaultList();
    ResolvedBoundaries boundaries = BoundaryResolver.resolve(mesh, ruleList(), ORIGIN, faults);
    faults.throwIfAny();
    return boundaries;
  }

  /** The viscosity at the centre of each local cell. */
  double[] viscosityOn(DistributedMesh mesh) {
    double[] values = new double[mesh.cellCount()];
    for (int cell = 0; cell < values.length; cell++) {
      double[] centre = Centres.ofCell(mesh, cell);
      values[cell] = fluid.viscosity().at(centre);
      if (values[cell] <= 0) {
        throw new SolenoidException(
            "the viscosity is "
                + values[cell]
                + " at "
                + Wording.point(mesh.dimension(), centre)
                + ". It must be positive.");
      }
    }
    return values;
  }
}
