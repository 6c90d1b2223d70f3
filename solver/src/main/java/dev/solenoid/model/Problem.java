package dev.solenoid.model;

import dev.solenoid.assembly.Unknowns;
import dev.solenoid.boundary.BoundaryResolver;
import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.ResolvedBoundaries;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.FaultList;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.notes.ProblemNotes;
import dev.solenoid.particles.Seeds;
import dev.solenoid.problem.Boundary;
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
import dev.solenoid.transport.ScalarData;
import dev.solenoid.transport.ScalarFaults;
import dev.solenoid.transport.ScalarProblem;
import dev.solenoid.transport.ScalarSolver;
import dev.solenoid.transport.ScalarState;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A statement on one rank's part of its mesh.
 *
 * @param carried the scalars that the force and the viscosity have; at first their initial values
 */
public record Problem(
    Statement statement,
    List<BoundaryRule> rules,
    ResolvedBoundaries boundaries,
    List<ScalarField> force,
    CellViscosity viscosity,
    Physics physics,
    List<ScalarProblem> scalars,
    ScalarState carried) {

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
    if (statement.schedule().hasSteadyFlow()) {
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
    ScalarResolver resolver = new ScalarResolver(statement, mesh, boundaries, faults);
    List<ScalarProblem> scalars =
        statement.cargo().scalars().asMap().values().stream().map(resolver::resolve).toList();
    statement
        .cargo()
        .particles()
        .asMap()
        .values()
        .forEach(release -> Seeds.check(release, mesh, boundaries, fluid.density(), faults));
    faults.throwIfAny();
    Spaces spaces =
        alike != null && alike.statement.method().equals(statement.method())
            ? alike.physics.spaces()
            : new Spaces(mesh, statement.method(), boundaries.conditions());
    statement.requireFit(porous, mesh.dimension());
    ScalarState carried = initial(statement, spaces, scalars);
    viscosity = fluid.viscosityFollowsScalars() ? viscosity.with(carried.cells()) : viscosity;
    Nonlinearity nonlinearity =
        new Nonlinearity(fluid.convected(), fluid.followsShear() ? viscosity : null);
    if (statement.schedule().start() == Schedule.Start.STEADY) {
      // That flow has no mass to hold it.
      Physics.of(spaces, viscosity.samples(), porous, nonlinearity, 0);
    }
    double mass = statement.hasMass() ? fluid.density() / statement.schedule().firstStep() : 0;
    Physics physics = Physics.of(spaces, viscosity.samples(), porous, nonlinearity, mass);
    return new Problem(statement, rules, boundaries, force, viscosity, physics, scalars, carried);
  }

  private static ScalarState initial(
      Statement statement, Spaces spaces, List<ScalarProblem> scalars) {
    List<ScalarData> data = ScalarData.of(spaces, scalars, 0);
    ScalarState state = ScalarState.initial(spaces, scalars);
    List<StatedScalar> stated = List.copyOf(statement.cargo().scalars().asMap().values());
    for (int s = 0; s < scalars.size() && statement.schedule().isSteady(); s++) {
      ScalarFaults.refuseSingular(spaces, data.get(s), s);
      if (stated.get(s).initial() == null) {
        ScalarSolver.level(data.get(s), state, s);
      }
    }
    return state;
  }

  /**
   * The same where the scalars have other values, which must not change while they are its own.
   * Collective.
   */
  public Problem carrying(ScalarState values) {
    if (!statement.fluid().viscosityFollowsScalars()) {
      return new Problem(statement, rules, boundaries, force, viscosity, physics, scalars, values);
    }
    CellViscosity next = viscosity.with(values.cells());
    Nonlinearity law =
        new Nonlinearity(
            physics.nonlinearity().density(), statement.fluid().followsShear() ? next : null);
    return new Problem(
        statement,
        rules,
        boundaries,
        force,
        next,
        new Physics(physics.spaces(), next.samples(), physics.porous(), law, null, physics.mass()),
        scalars,
        values);
  }

  /**
   * Refuses given velocities that keep bringing fluid in where a scalar has no value. Collective.
   */
  public void refuseBareInflow(Discretisation numbers) {
    if (!scalars.isEmpty()) {
      double[] given = Unknowns.zeros(physics.spaces()).facets();
      numbers.load().boundary().impose(given);
      List<Boundary> lasting =
          boundaries.conditions().stream()
              .filter(
                  each -> each.condition().data().stream().noneMatch(ScalarField::changesInTime))
              .toList();
      ScalarFaults.refuseBareInflow(
          physics.spaces(), lasting, ScalarData.of(physics.spaces(), scalars, 0), given);
    }
  }

  /**
   * The flow's need of memory, with that of the scalars. Those take its place, unless the two are
   * solved in turn. Not collective.
   */
  public MemoryEstimate withScalars(MemoryEstimate flow) {
    double own = ScalarSolver.bytes(physics.spaces(), scalars);
    return flow.withBytes(
        statement.schedule().hasSteadyFlow() && !flowFollowsScalars()
            ? Math.max(flow.bytes(), own)
            : flow.bytes() + own);
  }

  /** Not collective. */
  public boolean flowFollowsScalars() {
    return statement.flowFollowsScalars(physics.spaces().mesh().dimension());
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
        physics.withMass(0),
        scalars,
        carried);
  }

  public Problem withForce(List<ScalarField> components) {
    return new Problem(
        statement, rules, boundaries, components, viscosity, physics, scalars, carried);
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
        statement.schedule().hasSteadyFlow() ? this : atTime(0.382 * statement.schedule().end());
    return Stream.concat(
            ProblemNotes.of(typical.numbers(), typical.rules, statement.method()).stream(),
            scalars.stream()
                .flatMap(scalar -> ScalarFaults.notes(physics.spaces(), scalar).stream()))
        .toList();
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
        physics.nonlinearity(),
        flowFollowsScalars() ? carried.cells() : CellField.zeros(0, 0, 0));
  }
}
