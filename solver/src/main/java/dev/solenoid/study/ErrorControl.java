package dev.solenoid.study;

import dev.solenoid.fault.InputException;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Goals;
import dev.solenoid.measure.Survey;
import dev.solenoid.model.AccuracyRequest;
import dev.solenoid.model.Statement;
import java.util.List;
import java.util.Optional;

/**
 * Does what a statement's {@link AccuracyRequest} asks, after its study: nothing, a {@link
 * SecondSolve} for error bars, or an {@link Adaptation} of the mesh. It outlives any one statement.
 * All methods are collective, unless they say otherwise.
 */
public final class ErrorControl {
  private final Simulation simulation;
  private final SecondSolve second;

  /** Watches the later solves. */
  public interface Observer extends Monitor {
    Observer NONE = (iteration, relativeResidual) -> {};

    /** Some matrices have become garbage, and others are about to be made. */
    default void released() {}

    /** A mesh is done with. */
    default void round(int number, Rounds.Entry entry) {}
  }

  public ErrorControl(Simulation simulation) {
    this.simulation = simulation;
    second = new SecondSolve(simulation);
  }

  /**
   * Refuses early what it can, once the simulation has the study's first statement.
   *
   * @return the simulation of the second solve, if there will be one
   */
  public Optional<Simulation> prepare(Statement given, Study.Plan plan, Survey survey) {
    AccuracyRequest request = given.accuracy();
    if (request.hasTarget()) {
      Figures atRest = survey.measure(simulation.atRest(), simulation.problem().groups()).figures();
      new Goals(atRest, request.origin())
          .check(
              request.figures(), plan.of(given, simulation.meshFor(given)) instanceof SteadyStudy);
    }
    return request.needsBars() ? Optional.of(second.prepare(given, plan)) : Optional.empty();
  }

  /** Takes the result of the simulation's study. One that has not converged stays as it is. */
  public Verdict conclude(
      Statement given, Study.Plan plan, Study.Result result, Survey survey, Observer observer) {
    if (!given.accuracy().needsBars() || !result.convergence().converged()) {
      return new Verdict(simulation, result, null, null, List.of());
    }
    if (given.accuracy().hasTarget()) {
      return new Adaptation(given, plan, survey, observer).run(simulation, second, result);
    }
    try {
      Bars bars =
          second.solve(
              given,
              plan,
              result.flow(),
              SecondSolve.allowedError(result.flow(), given.options().tolerance()),
              survey,
              observer);
      return new Verdict(simulation, result, bars, null, List.of());
    } catch (InputException failure) {
      return new Verdict(
          simulation, result, null, null, List.of(String.valueOf(failure.getMessage())));
    }
  }

  /** Lets go of the second solve's matrices. Not collective. */
  public void release() {
    second.release();
  }
}
