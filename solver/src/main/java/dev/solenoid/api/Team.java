package dev.solenoid.api;

import dev.solenoid.flow.Convergence;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.MeshError;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Statement;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.study.SecondSolve;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.SteadyStudy;
import dev.solenoid.study.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The simulations of some thread ranks. It has no threads between calls. */
final class Team {
  private final ThreadRanks threads;
  private final List<Simulation> ranks;
  private final List<SecondSolve> seconds;

  /** What a study has found, with all notes. */
  record Findings(Figures figures, double meshError, List<String> notes) {
    double[][] rows(String group, String key) {
      return Permeability.copy(figures.group(group).find(key).orElseThrow().rows());
    }
  }

  Team(int count) {
    SolenoidException.require(count > 0, "ranks must be positive, not " + count + ".");
    threads = new ThreadRanks(count);
    ranks = threads.perform(Simulation::new);
    seconds = threads.perform(c -> new SecondSolve(ranks.get(c.rank())));
  }

  ThreadRanks threads() {
    return threads;
  }

  Simulation first() {
    return ranks.get(0);
  }

  /** Each rank's result of a job, which gets its rank's number too. */
  <T> List<T> each(BiFunction<Simulation, Integer, T> job) {
    return SolenoidException.translating(
        () -> threads.perform(c -> job.apply(ranks.get(c.rank()), c.rank())));
  }

  /** A fault can catch the matrices in the middle of an exchange, so they are then built again. */
  <T> List<T> withMatrices(BiFunction<Simulation, Integer, T> job) {
    boolean done = false;
    try {
      List<T> results = each(job);
      done = true;
      return results;
    } finally {
      if (!done) {
        ranks.forEach(Simulation::release);
        seconds.forEach(SecondSolve::release);
      }
    }
  }

  void update(Statement statement) {
    each(
        (simulation, rank) -> {
          simulation.update(statement);
          prepareSecond(rank, statement, SteadyStudy.REPEATED);
          return rank;
        });
  }

  private void prepareSecond(int rank, Statement statement, Study.Plan plan) {
    if (statement.estimate()) {
      seconds.get(rank).prepare(statement, plan);
    }
  }

  /** Gives a rank's figures their bars if they are wanted, and returns the second flow. */
  @Nullable Solution bound(
      int rank, Statement statement, Study.Plan plan, Solution flow, Figures figures) {
    if (!statement.estimate()) {
      return null;
    }
    SecondSolve.Outcome outcome =
        seconds
            .get(rank)
            .bound(
                statement,
                plan,
                flow,
                figures,
                (other, groups) -> Measurement.of(other, groups, new double[3]).figures(),
                Monitor.NONE);
    SolenoidException.require(outcome.failure().isEmpty(), outcome.failure().orElse(""));
    return outcome.flow();
  }

  Findings study(Statement statement, Study.Plan plan) {
    return each((simulation, rank) -> {
          Study study = plan.of(statement, simulation.meshFor(statement));
          simulation.update(study.first());
          List<String> notes = new ArrayList<>(simulation.meshNotes());
          notes.addAll(study.check(simulation));
          notes.addAll(simulation.notes());
          prepareSecond(rank, statement, plan);
          Study.Result result = study.run(simulation, null, Monitor.NONE);
          requireConverged(result.convergence(), statement);
          notes.addAll(result.convergence().notes());
          notes.addAll(result.notes());
          MeshError error = result.flow().meshError();
          notes.addAll(error.notes());
          bound(rank, statement, plan, result.flow(), result.figures());
          return new Findings(result.figures(), error.total(), List.copyOf(notes));
        })
        .get(0);
  }

  static OptionalDouble unlessUnknown(double value) {
    return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
  }

  /** The error bars of some figures, by the figures' names. */
  static Map<String, Double> bars(Figures figures) {
    return figures
        .uncertainty()
        .orElseThrow(
            () ->
                new SolenoidException(
                    "there are no error bars: call estimate(true) before the solve."))
        .byName();
  }

  static void requireConverged(Convergence convergence, Statement statement) {
    SolenoidException.require(
        convergence.converged(), convergence.shortfall(statement.options().tolerance()));
  }
}
