package dev.solenoid.api;

import static dev.solenoid.api.SolenoidException.require;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.fault.FaultList;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Dimensioned;
import dev.solenoid.model.Statement;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.SteadyStudy;
import dev.solenoid.study.Study;
import dev.solenoid.study.Verdict;
import java.util.List;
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
        team.of(0).canStartFrom(start.start(0)),
        "a solve can start only from a flow of the same prepared solver.");
    return solveFrom(start::start);
  }

  private Flow solveFrom(IntFunction<@Nullable Solution> guess) {
    team.update(statement);
    List<Flow.Part> parts =
        team.withMatrices(
            (simulation, rank) -> {
              Solution start = guess.apply(rank);
              Study.Result first =
                  SteadyStudy.REPEATED
                      .of(statement, simulation.meshFor(statement))
                      .run(simulation, start == null ? null : start.state(), Monitor.NONE);
              Verdict verdict = team.conclude(rank, statement, SteadyStudy.REPEATED, first);
              Simulation last = verdict.simulation();
              Measurement measured =
                  Team.GAUGE.measure(verdict.result().flow(), last.problem().groups());
              verdict.bound(measured.figures());
              List<String> notes =
                  Stream.of(
                          last.meshNotes(),
                          last.notes(),
                          verdict.result().convergence().notes(),
                          measured.notes(),
                          verdict.notes())
                      .flatMap(List::stream)
                      .toList();
              return new Flow.Part(
                  first.flow(),
                  verdict,
                  last.problem().groups(),
                  measured,
                  last.trace(verdict.result().flow()),
                  notes);
            });
    Team.requireConverged(parts.get(0).verdict().result().convergence(), statement);
    return new Flow(team.threads(), parts);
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
