package dev.solenoid.api;

import static dev.solenoid.api.SolenoidException.require;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.fault.FaultList;
import dev.solenoid.flow.Convergence;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Dimensioned;
import dev.solenoid.model.Statement;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.study.SteadyStudy;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A problem that is set up once and solved often. New boundary values or forces cost no set-up, and
 * a new viscosity only part of it. Each setter changes this object and returns it.
 *
 * <p>It holds its matrices until it is garbage, and no threads between calls. A call that throws
 * leaves it usable. It is not for several threads at once.
 */
public final class PreparedSolver {
  private final Team team;
  private final int dimension;
  private Statement statement;

  PreparedSolver(Statement statement, int dimension, int ranks) {
    this.statement = statement;
    this.dimension = dimension;
    team = new Team(ranks);
    team.update(statement);
  }

  /** Fills the matrices for a new dynamic viscosity. */
  public PreparedSolver viscosity(double dynamicViscosity) {
    return refill(Setters.viscosity(statement, Setters.coefficient(dynamicViscosity)));
  }

  /** Fills the matrices for a new dynamic viscosity, which is taken now at each cell's centre. */
  public PreparedSolver viscosity(ScalarFunction dynamicViscosity) {
    return refill(Setters.viscosity(statement, Setters.coefficient(dynamicViscosity)));
  }

  /** Fills the matrices for a viscosity that depends on the shear rate. */
  public PreparedSolver viscosityLaw(ViscosityLaw law) {
    return refill(Setters.viscosity(statement, Setters.coefficient(law)));
  }

  /** Fills the matrices for a new density; 0 is Stokes flow. */
  public PreparedSolver density(double massPerVolume) {
    return refill(Setters.density(statement, massPerVolume));
  }

  /** Replaces the force per volume. */
  public PreparedSolver force(VectorFunction perVolume) {
    statement = Setters.force(statement, perVolume);
    return this;
  }

  /**
   * Replaces the condition on a boundary that had one. It must fix the same part of the velocity:
   * {@code wall}, {@code velocity} and {@code inflow} may replace each other, and the other kinds
   * only themselves, with the same resistance or partner. What was said of its shape stays.
   */
  public PreparedSolver boundary(String name, Condition condition) {
    Dimensioned<BoundaryRule> stated = statement.boundaries().asMap().get(name);
    if (stated == null) {
      throw new SolenoidException(
          "the solver was prepared with no boundary \""
              + name
              + "\", only "
              + statement.boundaries().asMap().keySet()
              + ".");
    }
    BoundaryRule earlier = stated.in(dimension, new FaultList());
    BoundaryCondition before = earlier.condition();
    BoundaryCondition after = condition.on(name, dimension);
    require(
        after.type() == before.type()
            && after.interior() == before.interior()
            && after.partner().equals(before.partner()),
        "boundary \""
            + name
            + "\" was prepared with another kind of condition. Prepare a new solver to change that.");
    require(
        after.resistance() == before.resistance(),
        "boundary \""
            + name
            + "\" was prepared with another resistance. Prepare a new solver to change that.");
    require(
        before.smooth() || !after.smooth(),
        "boundary \""
            + name
            + "\" was not prepared as smooth. Prepare a new solver to change that.");
    statement = Setters.boundary(statement, earlier.selector(), condition.with(before.shape()));
    return this;
  }

  /**
   * Solves from rest.
   *
   * @throws SolenoidException if the data have a fault, or the solve does not converge
   */
  public Flow solve() {
    return solveFrom(rank -> null);
  }

  /** Solves from an earlier flow of this solver, which saves iterations if the two are alike. */
  public Flow solve(Flow start) {
    require(
        team.first().canStartFrom(start.part(0)),
        "a solve can start only from a flow of the same prepared solver.");
    return solveFrom(start::part);
  }

  private Flow solveFrom(IntFunction<@Nullable Solution> guess) {
    team.update(statement);
    List<String> notes = team.each((simulation, rank) -> simulation.notes()).get(0);
    List<Flow.Part> parts =
        team.withMatrices(
            (simulation, rank) -> {
              Solution flow = simulation.solve(guess.apply(rank), Monitor.NONE);
              Map<String, int[]> groups = simulation.problem().groups();
              Measurement measured = Measurement.of(flow, groups, new double[3]);
              Solution second =
                  flow.convergence().converged()
                      ? team.bound(rank, statement, SteadyStudy.REPEATED, flow, measured.figures())
                      : null;
              return new Flow.Part(flow, groups, measured, second);
            });
    Convergence convergence = parts.get(0).solution().convergence();
    Team.requireConverged(convergence, statement);
    return new Flow(
        team.threads(),
        parts,
        Stream.of(
                team.first().meshNotes(),
                notes,
                convergence.notes(),
                parts.get(0).measured().notes())
            .flatMap(List::stream)
            .toList(),
        statement.meshing().refinements());
  }

  private PreparedSolver refill(Statement changed) {
    team.update(changed);
    statement = changed;
    return assemble();
  }

  PreparedSolver assemble() {
    team.withMatrices((simulation, rank) -> simulation.assemble());
    return this;
  }
}
