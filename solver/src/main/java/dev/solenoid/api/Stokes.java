package dev.solenoid.api;

import static dev.solenoid.api.SolenoidException.require;

import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.boundary.PorousRule;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.flow.SolverOptions;
import java.util.Optional;

/**
 * A Stokes problem, {@code -div(2 mu sym grad u) + grad p = f} with {@code div u = 0}, perhaps with
 * inertia, drag or shear thinning. Each setter changes this object and returns it, and it may be
 * solved any number of times.
 */
public final class Stokes {
  private static final int MOST_REFINEMENTS = 15;

  private Statement statement;

  private Stokes(Domain domain) {
    statement = Statement.on(domain);
  }

  /** A problem with viscosity 1, no force and no boundary conditions yet. */
  public static Stokes on(Domain domain) {
    Kernels.warmUp();
    return new Stokes(domain);
  }

  public Stokes viscosity(double dynamicViscosity) {
    return become(statement.withViscosity(dynamicViscosity));
  }

  /** The dynamic viscosity, which is taken at each cell's centre. */
  public Stokes viscosity(ScalarFunction dynamicViscosity) {
    return become(statement.withViscosity(dynamicViscosity));
  }

  /**
   * A dynamic viscosity that depends on the shear rate, which is taken once for each cell. It must
   * be positive and finite at every rate, also at 0.
   */
  public Stokes viscosityLaw(ViscosityLaw law) {
    return become(statement.with(statement.fluid().withLaw(law, statement.domain().dimension())));
  }

  /** By default 0. Above that it adds inertia: the steady Navier-Stokes equations are solved. */
  public Stokes density(double massPerVolume) {
    return become(statement.with(statement.fluid().withDensity(massPerVolume)));
  }

  /** The force per volume. */
  public Stokes force(VectorFunction perVolume) {
    return become(statement.withForce(perVolume));
  }

  /**
   * Gives a cell group Brinkman's drag, the viscosity over this times the velocity. {@code "*"} is
   * all other cells; infinity is free fluid, as are the cells that get no value.
   */
  public Stokes permeability(String group, double area) {
    require(area > 0, "the permeability must be positive, not " + area + ".");
    return become(
        statement.with(
            statement
                .fluid()
                .withPermeability(group, ScalarField.constant(area), new double[0][])));
  }

  /** The same, taken at each cell's centre. */
  public Stokes permeability(String group, ScalarFunction area) {
    return become(
        statement.with(statement.fluid().withPermeability(group, area::at, new double[0][])));
  }

  /** The same for the rows of a tensor, which is symmetric to 1e-4 and positive definite. */
  public Stokes permeability(String group, double[][] rows) {
    Optional<String> fault = PorousRule.faultOf(rows);
    require(fault.isEmpty(), "the permeability" + fault.orElse(""));
    return become(
        statement.with(
            statement
                .fluid()
                .withPermeability(group, ScalarField.constant(1), Permeability.copy(rows))));
  }

  /** Sets, or replaces, the condition on a boundary of the mesh; {@code "*"} is all the rest. */
  public Stokes boundary(String name, Condition condition) {
    boolean rest = name.equals(FacetSelector.Rest.NAME);
    return become(
        statement.withBoundary(
            rest ? new FacetSelector.Rest() : new FacetSelector.Group(name), condition));
  }

  /** Gives a new name, and a condition, to the exterior facets whose centre is in a region. */
  public Stokes boundary(String name, Region where, Condition condition) {
    return become(
        statement.withBoundary(
            new FacetSelector.Where(name, (x, y, z) -> where.contains(x, y, z) ? 1 : 0),
            condition));
  }

  /** Uniform refinements of the mesh; none by default. */
  public Stokes refine(int times) {
    require(
        times >= 0 && times <= MOST_REFINEMENTS,
        "refine must be from 0 to " + MOST_REFINEMENTS + ", not " + times + ".");
    return become(statement.withNumerics(times, statement.method(), statement.options()));
  }

  /** The degree of the velocity, from 1 to 6; by default 2. */
  public Stokes order(int degree) {
    return use(Method.of(statement.method().scheme(), degree), statement.options());
  }

  /** {@code mcs} (the default), {@code mcs-gradient}, {@code hdg} or {@code stream-function}. */
  public Stokes scheme(String name) {
    Scheme scheme = SolenoidException.translating(() -> Scheme.named("the scheme", name));
    return use(Method.of(scheme, statement.method().order()), statement.options());
  }

  /**
   * Whether to use the mesh's curvature and smooth boundaries; false takes the cells' corners. By
   * default they are used from order 2, by {@code mcs} and {@code mcs-gradient}.
   */
  public Stokes curved(boolean used) {
    return become(statement.withCurved(used));
  }

  /**
   * The relative residual to reach; by default 1e-8. The solve goes on until {@link
   * Flow#errorEstimate} is below 100 times this.
   */
  public Stokes tolerance(double relativeResidual) {
    require(
        relativeResidual > 0 && relativeResidual < 1,
        "the tolerance must be between 0 and 1, not " + relativeResidual + ".");
    return use(statement.method(), statement.options().withTolerance(relativeResidual));
  }

  /** The most iterations of each linear solve; by default 500. */
  public Stokes maxIterations(int most) {
    require(most > 0, "maxIterations must be positive, not " + most + ".");
    SolverOptions options = statement.options();
    return use(statement.method(), options.withLimits(most, options.maxSteps()));
  }

  /** The most linear solves for a nonlinear problem; by default 100. */
  public Stokes maxSteps(int most) {
    require(most > 0, "maxSteps must be positive, not " + most + ".");
    SolverOptions options = statement.options();
    return use(statement.method(), options.withLimits(options.maxIterations(), most));
  }

  private Stokes use(Method method, SolverOptions options) {
    return become(statement.withNumerics(statement.refinements(), method, options));
  }

  private Stokes become(Statement changed) {
    statement = changed;
    return this;
  }

  /**
   * Solves on so many threads.
   *
   * @throws SolenoidException if the problem has a fault, or the solve does not converge
   */
  public Flow solve(int ranks) {
    return distribute(ranks).solve();
  }

  /**
   * The permeability of this problem as a periodic cell, from one set-up on so many threads. Its
   * force, pressure drops and density are ignored.
   *
   * @throws SolenoidException if it is no such cell, or a solve does not converge
   */
  public Permeability solvePermeability(int ranks) {
    return distribute(ranks).permeability();
  }

  /**
   * Sets the problem up for so many threads, to be solved with one load after another. Later
   * changes to this object do not reach the result.
   *
   * @throws SolenoidException if the mesh, the viscosity or the kinds of condition have a fault
   */
  public PreparedSolver prepare(int ranks) {
    return distribute(ranks).assemble();
  }

  private PreparedSolver distribute(int ranks) {
    require(ranks > 0, "ranks must be positive, not " + ranks + ".");
    return SolenoidException.translating(
        () -> {
          int dimension = statement.domain().dimension();
          double cells =
              Math.scalb(
                  (double) statement.domain().mesh().cellCount(),
                  dimension * statement.refinements());
          Fluid fluid = statement.fluid();
          MemoryEstimate.Terms terms =
              new MemoryEstimate.Terms(fluid.density() > 0, fluid.law() != null);
          MemoryEstimate.of(cells, dimension, statement.method(), statement.options(), terms)
              .requireFit(true, "refine or order");
          return new PreparedSolver(statement, ranks);
        });
  }
}
