package dev.solenoid.casefile;

import dev.solenoid.boundary.BoundaryResolver;
import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.Geometry;
import dev.solenoid.boundary.PorousResolver;
import dev.solenoid.boundary.PorousRule;
import dev.solenoid.boundary.ResolvedBoundaries;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Method;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.SourceMesh;
import dev.solenoid.notes.ProblemNotes;
import dev.solenoid.problem.Nonlinearity;
import dev.solenoid.problem.Porous;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.StokesProblem;
import dev.solenoid.flow.MemoryEstimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;

/** The physics of a case: the {@code [fluid]} and {@code [boundary]} tables. */
public final class FlowTables {
  /**
   * The problem on one rank.
   *
   * @param groups the exterior facets of each name that results are given for
   * @param viscosities for a shear rate, the field that gives each local cell its viscosity
   */
  public record OnMesh(
      StokesProblem problem,
      Map<String, int[]> groups,
      List<BoundaryRule> rules,
      DoubleFunction<IntFunction<ScalarField>> viscosities) {
    /** What the user should know about the problem, in sentences. Collective. */
    public List<String> notes(Method method) {
      return ProblemNotes.of(problem, rules, viscosities, method);
    }
  }

  private final Viscosity viscosity;
  private final Optional<VectorFormula> force;
  private final List<PorousRule> porous;
  private final double density;
  private final List<BoundaryEntry> boundaries = new ArrayList<>();
  private final Origin file;
  private final int refinements;

  FlowTables(Section root, int refinements) {
    this.refinements = refinements;
    file = root.origin();
    Section fluid = root.section("fluid");
    viscosity =
        fluid
            .required("viscosity", "1e-3")
            .map(Viscosity::read)
            .orElse(new Viscosity(Map.of(), file));
    force = fluid.optional("force").flatMap(Value::vector);
    porous = fluid.optional("permeability").map(PermeabilityTable::read).orElse(List.of());
    density =
        fluid
            .optional("density")
            .flatMap(value -> value.number("one number, 0 or more", rho -> rho >= 0))
            .orElse(0.0);
    fluid.refuseOtherKeys();

    Section tables = root.section("boundary");
    for (String name : tables.names()) {
      tables
          .optional(name)
          .flatMap(Value::section)
          .flatMap(table -> BoundaryEntry.read(name, table))
          .ifPresent(boundaries::add);
    }
  }

  /** The whole mesh, opened along the interior walls, curved if the method may be, and joined. */
  public Mesh shape(SourceMesh source, Method method, boolean curved) {
    // The faults of the conditions are reported later, with all others.
    return Geometry.of(
        source, rules(source.mesh().dimension(), new FaultList()), method, curved, refinements);
  }

  MemoryEstimate.Terms terms() {
    return new MemoryEstimate.Terms(density > 0, viscosity.followsShear());
  }

  private List<BoundaryRule> rules(int dimension, FaultList faults) {
    return boundaries.stream().map(entry -> entry.rule(dimension, faults)).toList();
  }

  /** States the problem, or throws all faults, with those already in the list. Collective. */
  public OnMesh on(DistributedMesh mesh, FaultList faults) {
    int dimension = mesh.dimension();
    List<BoundaryRule> rules = rules(dimension, faults);
    ResolvedBoundaries resolved = BoundaryResolver.resolve(mesh, rules, file, faults);
    List<ScalarField> load =
        force.map(vector -> vector.fields(dimension, faults)).orElse(List.of());
    Viscosity.PerCell cellViscosity = viscosity.perCell(mesh, faults);
    Porous drag = PorousResolver.resolve(mesh, porous, faults);
    faults.throwIfAny();
    StokesProblem problem =
        new StokesProblem(
            mesh,
            cellViscosity.values(),
            load,
            resolved.conditions(),
            refinements,
            drag,
            resolved.pressureDrops(),
            new Nonlinearity(density, viscosity.law(mesh, cellViscosity)));
    return new OnMesh(problem, resolved.groups(), rules, cellViscosity::atRate);
  }
}
