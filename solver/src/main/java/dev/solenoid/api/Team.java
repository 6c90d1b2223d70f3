package dev.solenoid.api;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.flow.Convergence;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.model.Statement;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The simulations of some thread ranks. It has no threads between calls. */
final class Team {
  private final ThreadRanks threads;
  private final List<Simulation> ranks;

  /** What a study has found, with all notes. */
  record Findings(Figures figures, List<String> notes) {
    double[][] rows(String group, String key) {
      return Permeability.copy(figures.group(group).find(key).orElseThrow().rows());
    }
  }

  Team(int count) {
    SolenoidException.require(count > 0, "ranks must be positive, not " + count + ".");
    threads = new ThreadRanks(count);
    ranks = threads.perform(Simulation::new);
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
      }
    }
  }

  void update(Statement statement) {
    each(
        (simulation, rank) -> {
          simulation.update(statement);
          return rank;
        });
  }

  Findings study(Statement statement, Function<DistributedMesh, Study> plan) {
    return each((simulation, rank) -> {
          Study study = plan.apply(simulation.meshFor(statement));
          simulation.update(study.first());
          List<String> notes = new ArrayList<>(simulation.meshNotes());
          notes.addAll(study.check(simulation));
          notes.addAll(simulation.notes());
          Study.Result result = study.run(simulation, Monitor.NONE);
          requireConverged(result.convergence(), statement);
          notes.addAll(result.convergence().notes());
          notes.addAll(result.notes());
          return new Findings(result.figures(), List.copyOf(notes));
        })
        .get(0);
  }

  static void requireConverged(Convergence convergence, Statement statement) {
    SolenoidException.require(
        convergence.converged(), convergence.shortfall(statement.options().tolerance()));
  }
}
