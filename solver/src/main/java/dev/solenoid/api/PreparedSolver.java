package dev.solenoid.api;

import static dev.solenoid.api.SolenoidException.require;

import dev.solenoid.assembly.State;
import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Physics;
import dev.solenoid.flow.Convergence;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A problem that is set up once and solved often. New boundary values or forces cost no set-up, and
 * a new viscosity only part of it. Each setter changes this object and returns it.
 *
 * <p>It holds its matrices until it is garbage, and no threads between calls. A call that throws
 * leaves it usable. It is not for several threads at once.
 */
public final class PreparedSolver {
  private final ThreadRanks team;
  private final List<PreparedRank> ranks;
  private Statement statement;
  private List<Physics> physics;

  PreparedSolver(Statement statement, int rankCount) {
    this.statement = statement;
    team = new ThreadRanks(rankCount);
    ranks = onRanks(team, communicator -> new PreparedRank(communicator, statement));
    physics = physicsOf(statement);
  }

  /** Fills the matrices for a new dynamic viscosity. */
  public PreparedSolver viscosity(double dynamicViscosity) {
    return refill(statement.withViscosity(dynamicViscosity));
  }

  /** Fills the matrices for a new dynamic viscosity, which is taken now at each cell's centre. */
  public PreparedSolver viscosity(ScalarFunction dynamicViscosity) {
    return refill(statement.withViscosity(dynamicViscosity));
  }

  /** Fills the matrices for a viscosity that depends on the shear rate. */
  public PreparedSolver viscosityLaw(ViscosityLaw law) {
    return refill(statement.with(statement.fluid().withLaw(law, statement.domain().dimension())));
  }

  /** Fills the matrices for a new density; 0 is Stokes flow. */
  public PreparedSolver density(double massPerVolume) {
    return refill(statement.with(statement.fluid().withDensity(massPerVolume)));
  }

  /** Replaces the force per volume. */
  public PreparedSolver force(VectorFunction perVolume) {
    statement = statement.withForce(perVolume);
    return this;
  }

  /**
   * Replaces the condition on a boundary that had one. It must fix the same part of the velocity:
   * {@code wall}, {@code velocity} and {@code inflow} may replace each other, and the other kinds
   * only themselves, with the same resistance or partner. A smooth boundary stays smooth.
   */
  public PreparedSolver boundary(String name, Condition condition) {
    BoundaryRule earlier = statement.rules().asMap().get(name);
    if (earlier == null) {
      throw new SolenoidException(
          "the solver was prepared with no boundary \""
              + name
              + "\", only "
              + statement.rules().asMap().keySet()
              + ".");
    }
    BoundaryCondition before = earlier.condition();
    BoundaryCondition after = condition.on(name, statement.domain().dimension());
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
    statement =
        statement.withBoundary(
            earlier.selector(), before.smooth() ? condition.smooth() : condition);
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
        start.state(0).spaces() == ranks.get(0).spaces(),
        "a solve can start only from a flow of the same prepared solver.");
    return solveFrom(start::state);
  }

  Permeability permeability() {
    return withMatrices(rank -> ranks.get(rank).permeability(statement, physics.get(rank))).get(0);
  }

  private Flow solveFrom(IntFunction<@Nullable State> guess) {
    List<Discretisation> problems =
        onRanks(team, c -> ranks.get(c.rank()).discretise(statement, physics.get(c.rank())));
    List<Flow.Part> parts =
        withMatrices(
            rank -> ranks.get(rank).solve(statement, problems.get(rank), guess.apply(rank)));
    Convergence convergence = parts.get(0).solution().convergence();
    require(convergence.converged(), convergence.shortfall(statement.options().tolerance()));
    List<String> notes = new ArrayList<>(ranks.get(0).meshNotes());
    notes.addAll(parts.get(0).notes());
    return new Flow(team, parts, notes, statement.refinements());
  }

  private PreparedSolver refill(Statement changed) {
    physics = physicsOf(changed);
    statement = changed;
    return assemble();
  }

  PreparedSolver assemble() {
    withMatrices(
        rank -> {
          ranks.get(rank).solver().assemble(physics.get(rank));
          return rank;
        });
    return this;
  }

  private List<Physics> physicsOf(Statement stated) {
    return onRanks(team, c -> ranks.get(c.rank()).physicsOf(stated));
  }

  /** A fault can catch the matrices in the middle of an exchange, so they are then built again. */
  private <T> List<T> withMatrices(IntFunction<T> job) {
    boolean done = false;
    try {
      List<T> results = onRanks(team, communicator -> job.apply(communicator.rank()));
      done = true;
      return results;
    } finally {
      if (!done) {
        ranks.forEach(rank -> rank.solver().release());
      }
    }
  }

  private static <T> List<T> onRanks(ThreadRanks team, Function<Communicator, T> job) {
    return SolenoidException.translating(() -> team.perform(job));
  }
}
