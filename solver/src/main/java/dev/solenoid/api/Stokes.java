package dev.solenoid.api;

import static dev.solenoid.api.SolenoidException.require;

import dev.solenoid.assembly.ScalarField;
import dev.solenoid.assembly.StokesProblem;
import dev.solenoid.boundary.BoundaryResolver;
import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.Centres;
import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.boundary.ResolvedBoundaries;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.notes.ProblemNotes;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.stokes.BoundaryIntegrals;
import dev.solenoid.stokes.Convergence;
import dev.solenoid.stokes.MemoryEstimate;
import dev.solenoid.stokes.Solution;
import dev.solenoid.stokes.SolverOptions;
import dev.solenoid.stokes.StokesSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A Stokes problem, {@code -div(2 mu sym grad u) + grad p = f} with {@code div u = 0}. Each setter
 * changes this object and returns it, and it may be solved any number of times.
 */
public final class Stokes {
  private static final Origin ORIGIN = new Origin("Stokes", 0);
  private static final int MOST_REFINEMENTS = 15;

  private final Domain domain;
  private final int dimension;
  private final Map<String, BoundaryRule> rules = new LinkedHashMap<>();
  private ScalarField viscosity = ScalarField.constant(1);
  private List<ScalarField> force = List.of();
  private int refinements;
  private Method method = Method.of(Scheme.MCS, 2);
  private SolverOptions options = SolverOptions.DEFAULT;

  private Stokes(Domain domain) {
    this.domain = domain;
    dimension = domain.dimension();
  }

  /** A problem with viscosity 1, no force and no boundary conditions yet. */
  public static Stokes on(Domain domain) {
    Kernels.warmUp();
    return new Stokes(domain);
  }

  public Stokes viscosity(double dynamicViscosity) {
    viscosity = Checked.constant("the viscosity", dimension, dynamicViscosity);
    return this;
  }

  /** The dynamic viscosity, which is taken at each cell's centre. */
  public Stokes viscosity(ScalarFunction dynamicViscosity) {
    viscosity = Checked.scalar("the viscosity", dimension, dynamicViscosity);
    return this;
  }

  /** The force per volume. */
  public Stokes force(VectorFunction perVolume) {
    force = Checked.vector("the force", dimension, perVolume);
    return this;
  }

  /** Sets, or replaces, the condition on a boundary of the mesh; {@code "*"} is all the rest. */
  public Stokes boundary(String name, Condition condition) {
    boolean rest = name.equals(FacetSelector.Rest.NAME);
    return add(rest ? new FacetSelector.Rest() : new FacetSelector.Group(name), condition);
  }

  /** Gives a new name, and a condition, to the exterior facets whose centre is in a region. */
  public Stokes boundary(String name, Region where, Condition condition) {
    return add(
        new FacetSelector.Where(name, (x, y, z) -> where.contains(x, y, z) ? 1 : 0), condition);
  }

  private Stokes add(FacetSelector selector, Condition condition) {
    rules.put(
        selector.name(),
        new BoundaryRule(selector, condition.on(selector.name(), dimension), ORIGIN));
    return this;
  }

  /** Uniform refinements of the mesh; none by default. */
  public Stokes refine(int times) {
    require(
        times >= 0 && times <= MOST_REFINEMENTS,
        "refine must be from 0 to " + MOST_REFINEMENTS + ", not " + times + ".");
    refinements = times;
    return this;
  }

  /** The degree of the velocity, from 1 to 6; by default 2. */
  public Stokes order(int degree) {
    method = Method.of(method.scheme(), degree);
    return this;
  }

  /** {@code mcs} (the default), {@code mcs-gradient}, {@code hdg} or {@code stream-function}. */
  public Stokes scheme(String name) {
    method =
        Method.of(
            SolenoidException.translating(() -> Scheme.named("the scheme", name)), method.order());
    return this;
  }

  /**
   * The relative residual to reach; by default 1e-8. The solve goes on until {@link
   * Flow#errorEstimate} is below 100 times this.
   */
  public Stokes tolerance(double relativeResidual) {
    require(
        relativeResidual > 0 && relativeResidual < 1,
        "the tolerance must be between 0 and 1, not " + relativeResidual + ".");
    options = options.withTolerance(relativeResidual);
    return this;
  }

  /** The most iterations; by default 500. */
  public Stokes maxIterations(int most) {
    require(most > 0, "maxIterations must be positive, not " + most + ".");
    options =
        new SolverOptions(options.tolerance(), most, options.restart(), options.preconditioner());
    return this;
  }

  /**
   * Solves on so many threads.
   *
   * @throws SolenoidException if the problem has a fault, or the solve does not converge
   */
  public Flow solve(int ranks) {
    require(ranks > 0, "ranks must be positive, not " + ranks + ".");
    List<Flow.Part> parts =
        SolenoidException.translating(
            () -> {
              double cells =
                  Math.scalb((double) domain.mesh().cellCount(), dimension * refinements);
              MemoryEstimate.of(cells, dimension, method, options).requireFit(1, "refine or order");
              return ThreadRanks.run(ranks, this::solvePart);
            });
    Convergence convergence = parts.get(0).solution().convergence();
    require(convergence.converged(), convergence.shortfall(options.tolerance()));
    List<String> notes = new ArrayList<>(domain.mesh().notes());
    notes.addAll(parts.get(0).notes());
    return new Flow(parts, notes, refinements);
  }

  private Flow.Part solvePart(Communicator communicator) {
    DistributedMesh mesh =
        Distributor.distribute(
            communicator, communicator.rank() == 0 ? domain.mesh() : null, refinements);
    FaultList faults = new FaultList();
    List<BoundaryRule> ruleList = List.copyOf(rules.values());
    ResolvedBoundaries boundaries = BoundaryResolver.resolve(mesh, ruleList, ORIGIN, faults);
    faults.throwIfAny();
    double[] viscosities = new double[mesh.cellCount()];
    Arrays.setAll(viscosities, cell -> viscosityAt(Arrays.copyOf(Centres.ofCell(mesh, cell), 3)));
    StokesProblem problem =
        new StokesProblem(mesh, viscosities, force, boundaries.conditions(), refinements);
    List<String> notes =
        new ArrayList<>(ProblemNotes.of(problem, ruleList, cell -> viscosity, method));
    StokesSolver solver = StokesSolver.setUp(problem, method, options);
    notes.addAll(solver.notes());
    Solution solution = solver.solve(Monitor.NONE);
    notes.addAll(solution.convergence().notes());
    Map<String, BoundaryIntegrals> integrals = new LinkedHashMap<>();
    boundaries.groups().forEach((name, facets) -> integrals.put(name, solution.integrate(facets)));
    return new Flow.Part(solution, integrals, notes);
  }

  private double viscosityAt(double[] point) {
    double value = viscosity.at(point);
    if (value <= 0) {
      throw new SolenoidException(
          "the viscosity is "
              + value
              + " at "
              + Wording.point(dimension, point)
              + ". It must be positive.");
    }
    return value;
  }
}
