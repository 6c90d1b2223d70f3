package dev.solenoid.model;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Origin;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.Porous;
import dev.solenoid.problem.ScalarField;
import java.util.ArrayList;
import java.util.List;

/**
 * All that a user has said of a problem, in a case file or through the API. Immutable; nothing here
 * is collective.
 *
 * @param boundaries by name, in the order in which they were first given
 * @param origin what to blame for something that is missing
 */
public record Statement(
    Meshing meshing,
    Method method,
    SolverOptions options,
    Fluid fluid,
    Entries<Dimensioned<BoundaryRule>> boundaries,
    AccuracyRequest accuracy,
    Schedule schedule,
    Cargo cargo,
    Origin origin) {

  public Statement with(Meshing value) {
    return new Statement(
        value, method, options, fluid, boundaries, accuracy, schedule, cargo, origin);
  }

  public Statement with(Method value) {
    return new Statement(
        meshing, value, options, fluid, boundaries, accuracy, schedule, cargo, origin);
  }

  public Statement with(SolverOptions value) {
    return new Statement(
        meshing, method, value, fluid, boundaries, accuracy, schedule, cargo, origin);
  }

  public Statement with(Fluid value) {
    return new Statement(
        meshing, method, options, value, boundaries, accuracy, schedule, cargo, origin);
  }

  public Statement with(AccuracyRequest value) {
    return new Statement(
        meshing, method, options, fluid, boundaries, value, schedule, cargo, origin);
  }

  public Statement with(Schedule value) {
    return new Statement(
        meshing, method, options, fluid, boundaries, accuracy, value, cargo, origin);
  }

  public Statement with(Cargo value) {
    return new Statement(
        meshing, method, options, fluid, boundaries, accuracy, schedule, value, origin);
  }

  /** The stated one, but pointwise if the viscosity follows the scalars. */
  @Override
  public Method method() {
    return fluid.viscosityFollowsScalars() ? method.withPointwise(true) : method;
  }

  /** Whether the force or the viscosity depends on the scalars. */
  public boolean flowFollowsScalars(int dimension) {
    return fluid.viscosityFollowsScalars()
        || fluid.force().in(dimension, new FaultList()).stream()
            .anyMatch(ScalarField::followsScalars);
  }

  /** Whether it is a flow in time with inertia. */
  public boolean hasMass() {
    return !schedule.hasSteadyFlow() && fluid.density() > 0;
  }

  /** Sets, or replaces, the rule of a name. */
  public Statement withBoundary(String name, Dimensioned<BoundaryRule> rule) {
    return new Statement(
        meshing,
        method,
        options,
        fluid,
        boundaries.with(name, rule),
        accuracy,
        schedule,
        cargo,
        origin);
  }

  public Statement with(BoundaryRule rule) {
    return withBoundary(rule.selector().name(), (dimension, faults) -> rule);
  }

  public List<BoundaryRule> rules(int dimension, FaultList faults) {
    return boundaries.asMap().values().stream().map(rule -> rule.in(dimension, faults)).toList();
  }

  /** The same for a caller that leaves their faults to another. */
  public List<BoundaryRule> rules(int dimension) {
    return rules(dimension, new FaultList());
  }

  /** The creeping flow that nothing drives: conditions keep their kinds, but all data are zero. */
  public Statement undriven(int dimension) {
    if (fluid.viscosityFollowsScalars()) {
      throw new InputException(
          "this study leaves the scalars out, so fluid.viscosity cannot depend on them.");
    }
    Statement still =
        with(fluid.withDensity(0).withForce(Fluid.NO_FORCE)).with(Schedule.STEADY).with(Cargo.NONE);
    for (BoundaryRule rule : rules(dimension)) {
      still = still.with(rule.with(rule.condition().withoutData()));
    }
    return still;
  }

  /** What it gives that {@link #undriven} leaves out, by the keys of a case file. */
  public List<String> drivers(int dimension) {
    List<String> keys = new ArrayList<>();
    if (!fluid.force().in(dimension, new FaultList()).isEmpty()) {
      keys.add("fluid.force");
    }
    List<BoundaryCondition> driving =
        rules(dimension).stream()
            .map(BoundaryRule::condition)
            .filter(BoundaryCondition::hasData)
            .toList();
    if (driving.stream().anyMatch(BoundaryCondition::isPeriodic)) {
      keys.add("pressure_drop");
    }
    if (driving.stream().anyMatch(condition -> !condition.isPeriodic())) {
      keys.add("the boundaries' values");
    }
    if (fluid.density() > 0) {
      keys.add("fluid.density");
    }
    if (!schedule.isSteady()) {
      keys.add("[time]");
    }
    if (cargo.hasScalars()) {
      keys.add("[scalars]");
    }
    if (cargo.hasParticles()) {
      keys.add("[particles]");
    }
    return keys;
  }

  public MemoryEstimate.Terms terms() {
    return new MemoryEstimate.Terms(
        !hasMass() && fluid.convected() > 0, fluid.followsShear(), hasMass());
  }

  /** Refuses features that do not go together. */
  void requireFit(Porous porous, int dimension) {
    requireFitForCargo(dimension);
    Scheme scheme = method.scheme();
    if (!schedule.isSteady() && accuracy.needsBars()) {
      throw new InputException(
          (accuracy.hasTarget() ? "accuracy.target" : "accuracy.estimate")
              + " does not go with [time]. Leave it out, and compare runs of two orders instead.");
    }
    boolean hasInertia = hasMass() || fluid.convected() > 0;
    if (hasInertia && scheme == Scheme.STREAM_FUNCTION) {
      throw new InputException(
          "the scheme \"stream-function\" has no inertia. Use \"mcs\", or leave out fluid.density.");
    }
    if (accuracy.hasTarget() && scheme == Scheme.HDG) {
      throw new InputException(
          "the scheme \"hdg\" has no mesh error, so accuracy.target cannot tell where to refine. Use \"mcs\".");
    }
    if (fluid.followsShear() && !scheme.isSymmetric()) {
      throw new InputException(
          "the scheme \""
              + scheme.label()
              + "\" lacks the symmetric gradient, so its viscosity cannot depend on shear_rate. Use \"mcs\" or \"hdg\".");
    }
    if (method.pointwise()
        && !scheme.isSymmetric()
        && fluid.viscosityDependsOn(Coefficient.Variable.POSITION)) {
      throw new InputException(
          "the scheme \""
              + scheme.label()
              + "\" lacks the symmetric gradient, so with method.pointwise its viscosity cannot depend on position. Use \"mcs\", or give the viscosity by cell group.");
    }
    if (fluid.followsShear() && !porous.isNone()) {
      throw new InputException(
          "fluid.permeability does not go with a viscosity that depends on shear_rate: the rate in the pores is not known.");
    }
    if (hasInertia) {
      options.preconditioner().requireFitForInertia();
    }
  }

  private void requireFitForCargo(int dimension) {

    if (cargo.hasParticles() && !schedule.hasSteadyFlow()) {
      throw new InputException(
          "[particles] need a steady flow. Leave out [time], or set time.flow = \"steady\" to step only the scalars.");
    }
    if (!schedule.isSteady()
        && schedule.hasSteadyFlow()
        && (!cargo.hasScalars() || flowFollowsScalars(dimension))) {
      throw new InputException(
          "time.flow = \"steady\" solves the flow once and steps only the scalars, but "
              + (cargo.hasScalars()
                  ? "the force or the viscosity depends on them. Leave that key out."
                  : "there are none. Leave out that key, or all of [time]."));
    }
    if (fluid.viscosityFollowsScalars() && !method.scheme().isSymmetric()) {
      throw new InputException(
          "the scheme \""
              + method.scheme().label()
              + "\" lacks the symmetric gradient, so its viscosity cannot depend on a scalar. Use \"mcs\".");
    }
    if (!cargo.hasScalars() && flowFollowsScalars(dimension)) {
      throw new InputException(
          "the force or the viscosity depends on the scalars, but there are none.");
    }
  }
}
