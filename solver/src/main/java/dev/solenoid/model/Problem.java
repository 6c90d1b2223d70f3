package dev.solenoid.model;

import dev.solenoid.boundary.BoundaryResolver;
import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.ResolvedBoundaries;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.FaultList;
import dev.solenoid.notes.ProblemNotes;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Inflows;
import dev.solenoid.problem.Load;
import dev.solenoid.problem.Nonlinearity;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Porous;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.Spaces;
import dev.solenoid.problem.StokesProblem;
import dev.solenoid.stream.Scope;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A statement on one rank's part of its mesh. */
public record Problem(
    Statement statement,
    List<BoundaryRule> rules,
    ResolvedBoundaries boundaries,
    List<ScalarField> force,
    CellViscosity viscosity,
    Physics physics) {

  /**
   * Puts a statement on its mesh, or throws all its faults, with those already in a list.
   * Collective.
   *
   * @param earlier one on the same mesh, of which all that has not changed is kept; or null
   */
  public static Problem of(
      Statement statement, DistributedMesh mesh, @Nullable Problem earlier, FaultList faults) {
    Fluid fluid = statement.fluid();
    List<BoundaryRule> rules = statement.rules(mesh.dimension(), faults);
    Problem alike = earlier != null && kinds(rules).equals(kinds(earlier.rules)) ? earlier : null;
    ResolvedBoundaries boundaries =
        alike != null
            ? BoundaryResolver.withValues(alike.boundaries, mesh, rules, faults)
            : BoundaryResolver.resolve(mesh, rules, statement.origin(), faults);
    List<ScalarField> force = fluid.force().in(mesh.dimension(), faults);
    statement.schedule().velocity().in(mesh.dimension(), faults);
    if (statement.schedule().isSteady()) {
      rules.forEach(
          rule ->
              Schedule.refuseIfChanging(
                  rule.condition().data(),
                  "boundary." + rule.selector().name(),
                  rule.origin(),
                  faults));
      Schedule.refuseIfChanging(force, "fluid.force", statement.origin(), faults);
    }
    CellViscosity viscosity =
        earlier != null && earlier.keeps(Fluid::viscosity, statement)
            ? earlier.viscosity
            : new CellViscosity(fluid, mesh, statement.method(), statement.origin(), faults);
    Porous porous =
        earlier != null && earlier.keeps(Fluid::permeability, statement)
            ? earlier.physics.porous()
            : PorousCells.of(fluid.permeability(), mesh, statement.method(), faults);
    faults.throwIfAny();
    Spaces spaces =
        alike != null && alike.statement.method().equals(statement.method())
            ? alike.physics.spaces()
            : new Spaces(mesh, statement.method(), boundaries.conditions());
    statement.requireFit(porous);
    Nonlinearity nonlinearity =
        new Nonlinearity(fluid.convected(), fluid.followsShear() ? viscosity : null);
    if (statement.schedule().start() == Schedule.Start.STEADY) {
      // That flow has no mass to hold it.
      Physics.of(spaces, viscosity.samples(), porous, nonlinearity, 0);
    }
    double mass = statement.hasMass() ? fluid.density() / statement.schedule().firstStep() : 0;
    Physics physics = Physics.of(spaces, viscosity.samples(), porous, nonlinearity, mass);
    return new Problem(statement, rules, boundaries, force, viscosity, physics);
  }

  /** A flow in time at one time, without the mass in its physics. Not collective. */
  public Problem atTime(double time) {
    List<BoundaryRule> present =
        rules.stream().map(rule -> rule.with(rule.condition().atTime(time))).toList();
    FaultList faults = new FaultList();
    ResolvedBoundaries resolved =
        BoundaryResolver.withValues(boundaries, physics.spaces().mesh(), present, faults);
    faults.throwIfAny();
    return new Problem(
        statement,
        present,
        resolved,
        ScalarField.atTime(force, time),
        viscosity,
        physics.withMass(0));
  }

  public Problem withForce(List<ScalarField> components) {
    return new Problem(statement, rules, boundaries, components, viscosity, physics);
  }

  private boolean keeps(Function<Fluid, Object> property, Statement next) {
    return property.apply(statement.fluid()).equals(property.apply(next.fluid()))
        && CoefficientPoints.areAlike(statement.method(), next.method());
  }

  /** All of some rules that decides which unknowns there are. */
  private static List<List<Object>> kinds(List<BoundaryRule> rules) {
    return rules.stream()
        .map(
            rule ->
                List.of(
                    rule.selector().identity(),
                    rule.condition().type(),
                    rule.condition().resistance(),
                    rule.condition().partner()))
        .toList();
  }

  /** This rank's exterior facets under each name that results are given for. */
  public Map<String, int[]> groups() {
    return boundaries.groups();
  }

  /** Integrates the data, and refuses all that cannot be solved. Collective. */
  public Discretisation discretise() {
    return discretise(null);
  }

  /** The same with the blocks of some {@link Inflows}, or null for steady ones. Collective. */
  public Discretisation discretise(@Nullable Int2ObjectMap<double[]> inflows) {
    StokesProblem problem = numbers();
    Discretisation discretisation =
        new Discretisation(problem, physics, new Load(physics.spaces(), problem, inflows));
    if (statement.method().scheme() == Scheme.STREAM_FUNCTION) {
      Scope.check(discretisation);
    }
    return discretisation;
  }

  /** What its author should know of it, in sentences. Collective. */
  public List<String> notes() {
    // Many data are zero at the start, at the end, and halfway.
    Problem typical =
        statement.schedule().isSteady() ? this : atTime(0.382 * statement.schedule().end());
    return ProblemNotes.of(typical.numbers(), typical.rules, statement.method());
  }

  /** Not collective. */
  public StokesProblem numbers() {
    return new StokesProblem(
        physics.spaces().mesh(),
        physics.samples(),
        viscosity::stated,
        force,
        boundaries.conditions(),
        statement.meshing().curved() && statement.method().hasCurvedCells(),
        physics.porous(),
        boundaries.pressureDrops(),
        physics.nonlinearity());
  }
}
