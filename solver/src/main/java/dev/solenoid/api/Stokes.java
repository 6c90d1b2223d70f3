package dev.solenoid.api;

import static dev.solenoid.api.SolenoidException.require;

import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.Choices;
import dev.solenoid.flow.LinearSolver;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.model.AccuracyRequest;
import dev.solenoid.model.ByGroup;
import dev.solenoid.model.Cargo;
import dev.solenoid.model.Entries;
import dev.solenoid.model.Fluid;
import dev.solenoid.model.GroupValue;
import dev.solenoid.model.Medium;
import dev.solenoid.model.MeshSource;
import dev.solenoid.model.Meshing;
import dev.solenoid.model.Schedule;
import dev.solenoid.model.Statement;
import dev.solenoid.precondition.PreconditionerOptions.Preset;
import dev.solenoid.study.MobilityStudy;
import dev.solenoid.study.PermeabilityStudy;
import java.util.List;
import java.util.Optional;

/**
 * A Stokes problem, {@code -div(2 mu sym grad u) + grad p = f} with {@code div u = 0}, perhaps with
 * inertia, drag or shear thinning. Each setter changes this object and returns it, and it may be
 * solved any number of times.
 */
public final class Stokes {

  private final int dimension;
  private Statement statement;

  private Stokes(Domain domain) {
    dimension = domain.dimension();
    Statement blank =
        new Statement(
            new Meshing(new MeshSource.Given(domain.source()), 1, 0, true),
            Method.of(Scheme.MCS, 2),
            SolverOptions.DEFAULT,
            new Fluid(ByGroup.none(), 0, true, Fluid.NO_FORCE, ByGroup.none()),
            new Entries<>(),
            AccuracyRequest.none(Setters.ORIGIN),
            Schedule.STEADY,
            Cargo.NONE,
            Setters.ORIGIN);
    statement = Setters.viscosity(blank, Setters.coefficient(1));
  }

  /** A problem with viscosity 1, no force and no boundary conditions yet. */
  public static Stokes on(Domain domain) {
    Kernels.warmUp();
    return new Stokes(domain);
  }

  public Stokes viscosity(double dynamicViscosity) {
    return become(Setters.viscosity(statement, Setters.coefficient(dynamicViscosity)));
  }

  /** The dynamic viscosity, which is taken at each cell's centre. */
  public Stokes viscosity(ScalarFunction dynamicViscosity) {
    return become(Setters.viscosity(statement, Setters.coefficient(dynamicViscosity)));
  }

  /**
   * The dynamic viscosity of one cell group; {@code "*"} is all other cells. A later viscosity for
   * the whole fluid replaces those of all groups.
   */
  public Stokes viscosity(String group, double dynamicViscosity) {
    return become(Setters.viscosity(statement, group, Setters.coefficient(dynamicViscosity)));
  }

  /** The same, taken at each cell's centre. */
  public Stokes viscosity(String group, ScalarFunction dynamicViscosity) {
    return become(Setters.viscosity(statement, group, Setters.coefficient(dynamicViscosity)));
  }

  /**
   * A dynamic viscosity that depends on the shear rate, which is taken once for each cell. It must
   * be positive and finite at every rate, also at 0.
   */
  public Stokes viscosityLaw(ViscosityLaw law) {
    return become(Setters.viscosity(statement, Setters.coefficient(law)));
  }

  /** The same for one cell group. */
  public Stokes viscosityLaw(String group, ViscosityLaw law) {
    return become(Setters.viscosity(statement, group, Setters.coefficient(law)));
  }

  /** By default 0. Above that it adds inertia: the Navier-Stokes equations are solved. */
  public Stokes density(double massPerVolume) {
    return become(Setters.density(statement, massPerVolume));
  }

  /** Whether the inertia has its convective term, as it has by default. */
  public Stokes convection(boolean included) {
    return become(statement.with(statement.fluid().withConvection(included)));
  }

  /** The force per volume, for a flow in time. */
  public Stokes forceInTime(TimeVectorFunction perVolume) {
    return become(
        statement.with(
            statement
                .fluid()
                .withForce((axes, faults) -> Checked.vectorInTime("the force", axes, perVolume))));
  }

  /** The force per volume. */
  public Stokes force(VectorFunction perVolume) {
    return become(Setters.force(statement, perVolume));
  }

  /** Adds a scalar that the flow carries, or replaces that of the same name. */
  public Stokes scalar(Scalar carried) {
    return become(statement.with(statement.cargo().with(carried.stated())));
  }

  /** A force per volume that depends on the scalars, such as buoyancy. */
  public Stokes forceOfScalars(VectorLaw perVolume) {
    return become(
        statement.with(
            statement
                .fluid()
                .withForce(
                    (axes, faults) -> Checked.vectorOfScalars("the force", axes, perVolume))));
  }

  /** A dynamic viscosity that depends on the scalars. The method is then {@link #pointwise}. */
  public Stokes viscosityOfScalars(ScalarLaw law) {
    return become(Setters.viscosity(statement, Setters.ofScalars(law)));
  }

  /** Adds particles to follow, or replaces those of the same name. */
  public Stokes particles(Particles released) {
    return become(statement.with(statement.cargo().with(released.release())));
  }

  /**
   * Gives a cell group Brinkman's drag, the viscosity over this times the velocity. {@code "*"} is
   * all other cells; infinity is free fluid, as are the cells that get no value.
   */
  public Stokes permeability(String group, double area) {
    require(area > 0, "the permeability must be positive, not " + area + ".");
    return fill(group, Medium.isotropic(Setters.coefficient(area)));
  }

  /** The same, taken at each cell's centre. */
  public Stokes permeability(String group, ScalarFunction area) {
    return fill(group, Medium.isotropic(Setters.coefficient(area)));
  }

  /** The same for the rows of a tensor, which is symmetric to 1e-4 and positive definite. */
  public Stokes permeability(String group, double[][] rows) {
    Optional<String> fault = Medium.faultOf(rows);
    require(fault.isEmpty(), "the permeability" + fault.orElse(""));
    return fill(group, Medium.anisotropic(Permeability.copy(rows)));
  }

  private Stokes fill(String group, Medium medium) {
    String key = "the permeability of \"" + group + "\"";
    GroupValue<Medium> value = new GroupValue<>(group, key, Setters.ORIGIN, medium);
    Fluid fluid = statement.fluid();
    return become(statement.with(fluid.withPermeability(fluid.permeability().with(value))));
  }

  /** Sets, or replaces, the condition on a boundary of the mesh; {@code "*"} is all the rest. */
  public Stokes boundary(String name, Condition condition) {
    boolean rest = name.equals(FacetSelector.Rest.NAME);
    return become(
        Setters.boundary(
            statement, rest ? new FacetSelector.Rest() : new FacetSelector.Group(name), condition));
  }

  /** Gives a new name, and a condition, to the exterior facets whose centre is in a region. */
  public Stokes boundary(String name, Region where, Condition condition) {
    return become(
        Setters.boundary(
            statement,
            new FacetSelector.Where(name, (x, y, z) -> where.contains(x, y, z) ? 1 : 0, where),
            condition));
  }

  /** Uniform refinements of the mesh; none by default. */
  public Stokes refine(int times) {
    require(
        times >= 0 && times <= Meshing.MOST_REFINEMENTS,
        "refine must be from 0 to " + Meshing.MOST_REFINEMENTS + ", not " + times + ".");
    Meshing mesh = statement.meshing();
    return become(statement.with(new Meshing(mesh.source(), mesh.scale(), times, mesh.curved())));
  }

  /** The degree of the velocity, from 1 to 6; by default 2. */
  public Stokes order(int degree) {
    return use(statement.method().withOrder(degree), statement.options());
  }

  /** {@code mcs} (the default), {@code mcs-gradient}, {@code hdg} or {@code stream-function}. */
  public Stokes scheme(String name) {
    Scheme scheme =
        SolenoidException.translating(() -> Choices.named("the scheme", name, Scheme.values()));
    return use(statement.method().withScheme(scheme), statement.options());
  }

  /** The penalty of the scheme {@code hdg}; by default 6. */
  public Stokes alpha(double penalty) {
    require(
        penalty > 0 && Double.isFinite(penalty), "alpha must be positive, not " + penalty + ".");
    return use(statement.method().withAlpha(penalty), statement.options());
  }

  /**
   * Whether to take the viscosity and the permeability at quadrature points, which keeps the
   * order's rate of convergence where they vary smoothly. By default each cell takes one value.
   */
  public Stokes pointwise(boolean used) {
    return use(statement.method().withPointwise(used), statement.options());
  }

  /**
   * Whether to use the mesh's curvature and smooth boundaries; false takes the cells' corners. By
   * default they are used from order 2, by {@code mcs} and {@code mcs-gradient}.
   */
  public Stokes curved(boolean used) {
    Meshing mesh = statement.meshing();
    return become(
        statement.with(new Meshing(mesh.source(), mesh.scale(), mesh.refinements(), used)));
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

  /** The preconditioner: {@code fast} (the default), or {@code paper} for the published one. */
  public Stokes preset(String name) {
    Preset preset =
        SolenoidException.translating(() -> Choices.named("the preset", name, Preset.values()));
    SolverOptions options = statement.options();
    return use(statement.method(), options.withKrylov(options.restart(), preset.options()));
  }

  /**
   * The linear solver: {@code auto} (the default), {@code direct} for a factorisation, or {@code
   * iterative}.
   */
  public Stokes linearSolver(String name) {
    LinearSolver linear =
        SolenoidException.translating(
            () -> Choices.named("the linear solver", name, LinearSolver.values()));
    return use(statement.method(), statement.options().with(linear));
  }

  /** The most basis vectors that GMRES keeps; by default 100. */
  public Stokes restart(int basisVectors) {
    require(
        basisVectors > 0 && basisVectors <= SolverOptions.MOST_RESTART,
        "restart must be from 1 to " + SolverOptions.MOST_RESTART + ", not " + basisVectors + ".");
    SolverOptions options = statement.options();
    return use(statement.method(), options.withKrylov(basisVectors, options.preconditioner()));
  }

  /**
   * Whether to give the figures error bars, as {@link Flow#uncertainty} has them. That takes a
   * second solve at the next order; off by default.
   */
  public Stokes estimate(boolean wanted) {
    return become(statement.with(statement.accuracy().withEstimate(wanted)));
  }

  /**
   * Refines the mesh until the error bar of each of some figures, over its size, is below a target.
   * {@link Flow#adaptedMesh} tells whether that was reached.
   *
   * @param figures names as in {@link Flow#figures}, or those of whole vectors. Without any, it is
   *     the dissipation or else the finite forces; for a permeability or a mobility, its matrix.
   */
  public Stokes target(double relativeError, String... figures) {
    require(
        relativeError > 0 && relativeError < 1,
        "the target must be between 0 and 1, not " + relativeError + ".");
    return become(statement.with(statement.accuracy().withTarget(relativeError, List.of(figures))));
  }

  /** The most cells that a {@link #target} may refine to; by default, what fits in the heap. */
  public Stokes maxCells(int most) {
    require(most > 0, "maxCells must be positive, not " + most + ".");
    return become(statement.with(statement.accuracy().withMaxCells(most)));
  }

  /** The most linear solves for a nonlinear problem; by default 100. */
  public Stokes maxSteps(int most) {
    require(most > 0, "maxSteps must be positive, not " + most + ".");
    SolverOptions options = statement.options();
    return use(statement.method(), options.withLimits(options.maxIterations(), most));
  }

  private Stokes use(Method method, SolverOptions options) {
    return become(statement.with(method).with(options));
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
    return new PreparedSolver(statement, dimension, ranks).solve();
  }

  /**
   * Sets the problem up for so many threads, to be taken through time. Later changes to this object
   * do not reach the result.
   *
   * @throws SolenoidException if the problem has a fault
   */
  public UnsteadyFlow start(Timeline timeline, int ranks) {
    return new UnsteadyFlow(statement.with(timeline.schedule()), ranks);
  }

  /**
   * The permeability of this problem as a periodic cell, from one set-up on so many threads. Its
   * force, pressure drops and density are ignored.
   *
   * @throws SolenoidException if it is no such cell, or a solve does not converge
   */
  public Permeability solvePermeability(int ranks) {
    return new Permeability(new Team(ranks).study(statement, PermeabilityStudy::new));
  }

  /**
   * The resistance and the mobility of some boundaries that move as rigid bodies, from one set-up
   * on so many threads. The flow is creeping, and all other data are taken as zero.
   *
   * @throws SolenoidException if a body cannot move, or a solve does not converge
   */
  public Mobility solveMobility(int ranks, String... bodies) {
    require(bodies.length > 0, "a mobility needs at least one body.");
    List<String> names = List.of(bodies);
    return new Mobility(
        new Team(ranks).study(statement, (given, mesh) -> new MobilityStudy(given, mesh, names)));
  }

  /**
   * Sets the problem up for so many threads, to be solved with one load after another. Later
   * changes to this object do not reach the result.
   *
   * @throws SolenoidException if the mesh, the viscosity or the kinds of condition have a fault
   */
  public PreparedSolver prepare(int ranks) {
    return new PreparedSolver(statement, dimension, ranks).assemble();
  }
}
